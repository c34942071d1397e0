package org.p15kit.tool.desktop.ui;

import com.formdev.flatlaf.util.SystemFileChooser;
import java.awt.Component;
import java.io.File;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Asks for files and folders, in the system's own dialog where there is one. */
public final class FileDialogs {
  private static @Nullable File lastFolder;

  private FileDialogs() {}

  public static void open(Component parent, String title, Consumer<Path> then) {
    SystemFileChooser chooser = chooser(title);
    finish(chooser, chooser.showOpenDialog(parent), then);
  }

  public static void folder(Component parent, String title, Consumer<Path> then) {
    SystemFileChooser chooser = chooser(title);
    chooser.setFileSelectionMode(SystemFileChooser.DIRECTORIES_ONLY);
    finish(chooser, chooser.showOpenDialog(parent), then);
  }

  public static void save(Component parent, String title, String name, Consumer<Path> then) {
    SystemFileChooser chooser = chooser(title);
    chooser.setSelectedFile(new File(lastFolder, name));
    finish(chooser, chooser.showSaveDialog(parent), then);
  }

  private static SystemFileChooser chooser(String title) {
    SystemFileChooser chooser = new SystemFileChooser(lastFolder);
    chooser.setDialogTitle(title);
    return chooser;
  }

  private static void finish(SystemFileChooser chooser, int result, Consumer<Path> then) {
    if (result == SystemFileChooser.APPROVE_OPTION) {
      lastFolder = chooser.getSelectedFile().getParentFile();
      then.accept(chooser.getSelectedFile().toPath());
    }
  }
}
