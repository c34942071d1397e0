package org.p15kit.tool.desktop;

import java.awt.AWTError;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.ui.Theme;

/** Starts the desktop tool. */
public final class Desktop {
  private static final String THEME = "theme";

  private Desktop() {}

  /**
   * Shows the window, and returns when it has been closed.
   *
   * @param theme null for the one that was in use last
   * @param trace receives a copy of each line of the trace
   */
  public static void run(
      Readers readers,
      @Nullable Path keyFile,
      @Nullable Theme theme,
      @Nullable Consumer<String> trace)
      throws Failure {
    // Quitting from the macOS menu then waits for the cards, as closing the window does.
    System.setProperty("apple.eawt.quitStrategy", "CLOSE_ALL_WINDOWS");
    requireDisplay();
    SavedPreferences preferences = new SavedPreferences();
    Map<String, String> choices = preferences.load();
    Theme last = Theme.DARK.name().equals(choices.get(THEME)) ? Theme.DARK : Theme.LIGHT;
    Theme first = theme == null ? last : theme;
    Supplier<MainWindow> open =
        () -> {
          first.apply();
          DesktopModel model = new DesktopModel(readers, Clock.systemUTC(), trace);
          model.remembered.putAll(choices);
          model.changed.subscribe(() -> model.remembered.forEach(preferences::save));
          MainWindow window = new MainWindow(model);
          window.setVisible(true);
          if (keyFile != null) {
            window.files.open(keyFile);
          }
          return window;
        };
    CompletableFuture.supplyAsync(open, EventQueue::invokeLater)
        .thenCompose(window -> window.closed)
        .join();
    if (Theme.current() != first) {
      preferences.save(THEME, Theme.current().name());
    }
  }

  private static void requireDisplay() throws Failure {
    String problem = "there is no display, or this Java was installed without desktop support";
    try {
      if (!GraphicsEnvironment.isHeadless()) {
        GraphicsEnvironment.getLocalGraphicsEnvironment().getDefaultScreenDevice();
        return;
      }
    } catch (AWTError e) {
      problem = "the display cannot be reached";
    } catch (UnsatisfiedLinkError e) {
      problem = "this Java was installed without desktop support";
    }
    throw Failure.usage(
        "The window cannot open: "
            + problem
            + ". Run it on a desktop, or use the commands in p15 --help.");
  }
}
