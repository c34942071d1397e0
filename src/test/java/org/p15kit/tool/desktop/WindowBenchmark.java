package org.p15kit.tool.desktop;

import java.awt.Component;
import java.awt.EventQueue;
import java.nio.file.Path;
import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import javax.swing.JTable;
import javax.swing.JTextField;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.sim.SimulatorProvider;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.ui.Theme;

/** Opens a plain key file in the window, and finds a device. Arguments: the file and the serial. */
public final class WindowBenchmark {
  private static final int POLL_MILLIS = 5;

  private WindowBenchmark() {}

  public static void main(String[] args) throws Exception {
    Readers readers = Readers.of(new SimulatorProvider().terminalFactory());
    DesktopModel model = ask(() -> new DesktopModel(readers, Clock.systemUTC(), null));
    MainWindow window =
        ask(
            () -> {
              Theme.LIGHT.apply();
              MainWindow opened = new MainWindow(model);
              opened.setVisible(true);
              return opened;
            });
    // The first table loads its classes, whatever the size of the file.
    EventQueue.invokeAndWait(window.files::useSamples);
    EventQueue.invokeAndWait(window.files::close);
    Thread.sleep(2000);

    measure("open", () -> window.files.open(Path.of(args[0])), () -> model.keyFile() != null);
    measure(
        "search",
        () -> find(window, JTextField.class, "Search").setText(args[1]),
        () -> find(window, JTable.class, "keys").getRowCount() == 1);
    System.exit(0);
  }

  /** A pause is how long the event thread takes to answer, so it includes garbage collection. */
  private static void measure(String name, Runnable action, BooleanSupplier done)
      throws InterruptedException {
    long start = System.nanoTime();
    long longest = 0;
    EventQueue.invokeLater(action);
    // One more round at the end takes in the painting of the result.
    for (int timesDone = 0; timesDone < 2; Thread.sleep(POLL_MILLIS)) {
      long asked = System.nanoTime();
      timesDone += ask(done::getAsBoolean) ? 1 : 0;
      longest = Math.max(longest, System.nanoTime() - asked);
    }
    System.out.printf(
        "%s %.2f s, longest pause %d ms%n",
        name, (System.nanoTime() - start) / 1e9, longest / 1_000_000);
  }

  private static <T> T ask(Supplier<T> question) {
    return CompletableFuture.supplyAsync(question, EventQueue::invokeLater).join();
  }

  private static <C extends Component> C find(Component window, Class<C> type, String name) {
    return Operator.all(window)
        .filter(part -> type.isInstance(part) && name.equals(part.getName()))
        .map(type::cast)
        .findFirst()
        .orElseThrow();
  }
}
