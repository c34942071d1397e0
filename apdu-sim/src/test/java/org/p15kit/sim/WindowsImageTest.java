package org.p15kit.sim;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.sim.chip.ChipMemory;

/** What an image needs on Windows, as far as another system can show it. */
class WindowsImageTest {
  @Test
  void onlyTheOwnerIsInTheAcl() throws Exception {
    Configuration ntfs =
        Configuration.windows().toBuilder().setAttributeViews("basic", "acl").build();
    try (FileSystem windows = Jimfs.newFileSystem(ntfs)) {
      Path image = windows.getPath("C:\\work\\test.card");

      SimulatedCard.create(image, CardOptions.defaults()).close();

      AclFileAttributeView view = Files.getFileAttributeView(image, AclFileAttributeView.class);
      assertThat(view.getAcl()).hasSize(1);
      AclEntry entry = view.getAcl().get(0);
      assertThat(entry.principal()).isEqualTo(view.getOwner());
      assertThat(entry.type()).isEqualTo(AclEntryType.ALLOW);
      assertThat(entry.permissions()).containsExactlyInAnyOrder(AclEntryPermission.values());
    }
  }

  /** A folder in the image's place stands in for the open file that Windows will not replace. */
  @Test
  void aMoveThatIsRefusedIsTriedAgain(@TempDir Path folder) throws Exception {
    Path image = folder.resolve("test.card");
    SimulatedCard.create(image, CardOptions.defaults()).close();
    byte[] before = Files.readAllBytes(image);
    ChipMemory memory = ImageFile.read(image);
    try (ImageFile file = ImageFile.open(image)) {
      Files.delete(image);
      Files.createDirectory(image);
      FutureTask<Path> save =
          new FutureTask<>(
              () -> {
                file.save(memory);
                return image;
              });
      Thread thread = new Thread(save);
      thread.start();
      while (thread.isAlive() && thread.getState() != Thread.State.TIMED_WAITING) {
        Thread.onSpinWait();
      }

      Files.delete(image);

      assertThat(save.get()).hasBinaryContent(before);
    }
  }
}
