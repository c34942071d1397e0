package org.p15kit.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.sim.Host.AID;
import static org.p15kit.sim.Host.PIN;
import static org.p15kit.sim.Host.PUK;
import static org.p15kit.sim.Host.select;
import static org.p15kit.sim.Host.verify;
import static org.p15kit.sim.Host.with;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import javax.smartcardio.CardException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ImageTest {
  @TempDir Path folder;
  private Path image;

  @BeforeEach
  void createImage() throws Exception {
    image = folder.resolve("a card.card");
    try (SimulatedCard card = SimulatedCard.create(image, CardOptions.defaults())) {
      new Host(card).buildSample().ok(verify(1, PIN));
    }
  }

  @Test
  void opensAnImageOfFormat1() throws Exception {
    try (InputStream fixture = getClass().getResourceAsStream("format-1.image")) {
      Files.write(image, fixture.readAllBytes());
    }
    try (SimulatedCard card = SimulatedCard.open(image)) {
      new Host(card)
          .expect("00200002", "63C2")
          .ok(with("00A4040C", AID))
          .expect("00B0810008", "0102030405060708 9000")
          .expect("00B2021400", "6982")
          .ok(verify(1, PIN))
          .expect("00B2021400", "CCDDEE 9000")
          .ok(select("50154403"))
          .expect("00B2010400", "1122 9000")
          .expect("00E2000001AA", "6700")
          .ok(with("002C0001", PUK, PIN));
      assertThat(card.peek("3F00/5015/4B01")).asString().isEqualTo("Jefe");
      assertThat(card.freeMemory()).isEqualTo(65536 - 4 * 64 - 4 * 32 - 36);
    }
  }

  @Test
  void savesEachChangeBeforeItsReply() throws Exception {
    try (SimulatedCard card = SimulatedCard.open(image)) {
      Host host = new Host(card).ok(select("50154401")).expect("00D6000001FF", "6982");
      card.addListener((command, reply) -> assertThat(image).hasBinaryContent(card.dump()));
      host.expect(verify(1, "30"), "63C2").ok(verify(1, PIN), "00D6000001FF");
      assertThat(SimulatedCard.copyOf(image).peek("3F0050154401")).startsWith(0xFF, 2);
    }
    assertThat(folder.toFile().list()).containsOnly("a card.card", "a card.card.lock");
  }

  @Test
  void keepsTheOptions() throws Exception {
    CardOptions options = CardOptions.defaults().withT0Only(true).withHmac(false).withMemory(99);
    Path other = folder.resolve("other");
    SimulatedCard.blank(options).saveCopy(other);
    Host host = new Host(SimulatedCard.copyOf(other));
    assertThat(host.connection.getProtocol()).isEqualTo("T=0");
    assertThat(host.send("00CA01010D")).endsWith("00000063009000");
  }

  @Test
  void aChangeThatCannotBeSavedDidNotHappen() throws Exception {
    try (SimulatedCard card = SimulatedCard.open(image)) {
      Host host = new Host(card).ok(verify(1, PIN), select("50154401"), "00D6000001AA");
      Files.createDirectory(folder.resolve("a card.card.p15sim-draft"));
      assertThatThrownBy(() -> host.send("00D6000001FF"))
          .isInstanceOf(CardException.class)
          .hasMessageContaining("cannot be saved");
      assertThat(card.peek("3F0050154401")).startsWith(0xAA);
      assertThat(image).hasBinaryContent(card.dump());
    }
  }

  @Test
  void anInterruptDoesNotSpoilASave() throws Exception {
    try (SimulatedCard card = SimulatedCard.open(image)) {
      Thread.currentThread().interrupt();
      new Host(card).expect(verify(1, "30"), "63C2");
      assertThat(Thread.interrupted()).isTrue();
      assertThat(image).hasBinaryContent(card.dump());
    }
  }

  @Test
  void removesWhatAKilledProcessWasSaving() throws Exception {
    Path draft = Files.writeString(folder.resolve("a card.card.p15sim-draft"), "half");
    SimulatedCard.open(image).close();
    assertThat(draft).doesNotExist();
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "no POSIX permissions or free links")
  void isOwnerOnlyAndFollowsLinks() throws Exception {
    Path link = Files.createSymbolicLink(folder.resolve("link"), image);
    try (SimulatedCard card = SimulatedCard.open(link)) {
      new Host(card).expect(verify(1, "30"), "63C2");
      assertThatThrownBy(() -> SimulatedCard.open(image))
          .isInstanceOf(FileSystemException.class)
          .hasMessageContaining("in use");
      assertThat(image).hasBinaryContent(card.dump());
    }
    assertThat(link).isSymbolicLink();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(image)))
        .isEqualTo("rw-------");
  }

  @Test
  void isLockedUntilClosed() throws Exception {
    try (SimulatedCard card = SimulatedCard.open(image)) {
      new Host(card).expect(verify(1, "30"), "63C2");
      assertThatThrownBy(() -> SimulatedCard.open(image))
          .isInstanceOf(FileSystemException.class)
          .hasMessage(image + ": the card is in use by this program");
      assertThat(ChildJvm.run(List.of(), Opener.class, image))
          .contains("the card is in use by another program");
    }
    assertThat(ChildJvm.run(List.of(), Opener.class, image)).contains("opened");
  }

  static final class Opener {
    public static void main(String[] arguments) {
      try {
        SimulatedCard.open(Path.of(arguments[0])).close();
        System.out.println("opened");
      } catch (IOException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  @Test
  void noticesEveryChangedOrMissingByte() throws Exception {
    byte[] good = Files.readAllBytes(image);
    for (int i = 0; i < good.length; i++) {
      byte[] shorter = Arrays.copyOf(good, i);
      byte[] changed = good.clone();
      changed[i] ^= 1;
      assertThatThrownBy(() -> SimulatedCard.copyOf(shorter)).isInstanceOf(IOException.class);
      assertThatThrownBy(() -> SimulatedCard.copyOf(changed)).isInstanceOf(IOException.class);
    }
  }

  @Test
  void namesWhatIsWrongAndTouchesNothing() throws Exception {
    byte[] newer = Files.readAllBytes(image);
    newer[7] = 3;
    Files.write(image, newer);
    Path text = Files.writeString(folder.resolve("keys.csv"), "serial,secret\n");
    assertThatThrownBy(() -> SimulatedCard.open(image)).hasMessageContaining("a newer p15kit");
    assertThatThrownBy(() -> SimulatedCard.open(image)).hasMessageContaining("a newer p15kit");
    assertThatThrownBy(() -> SimulatedCard.open(text))
        .hasMessage(text + ": not a simulated card's image");
    assertThatThrownBy(() -> SimulatedCard.open(folder)).hasMessageContaining("not a simulated");
    assertThatThrownBy(() -> SimulatedCard.open(folder.resolve("none")))
        .isInstanceOf(NoSuchFileException.class)
        .hasMessageEndingWith("no such card image");
    assertThatThrownBy(() -> SimulatedCard.create(text, CardOptions.defaults()))
        .isInstanceOf(FileAlreadyExistsException.class)
        .hasMessageEndingWith("the file already exists");
    assertThatThrownBy(() -> SimulatedCard.create(folder.resolve("x/y"), CardOptions.defaults()))
        .isInstanceOf(NoSuchFileException.class)
        .hasMessageEndingWith("its folder does not exist");
    assertThat(image).hasBinaryContent(newer);
    assertThat(folder.toFile().list()).containsOnly("a card.card", "a card.card.lock", "keys.csv");
  }
}
