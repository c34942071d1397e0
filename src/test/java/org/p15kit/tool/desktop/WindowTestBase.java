package org.p15kit.tool.desktop;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.EventQueue;
import java.io.IOException;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.assertj.swing.core.BasicRobot;
import org.assertj.swing.core.Robot;
import org.assertj.swing.edt.FailOnThreadViolationRepaintManager;
import org.assertj.swing.edt.GuiActionRunner;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.SimulatedReader;
import org.p15kit.sim.SimulatorProvider;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.ui.Theme;

/**
 * Opens the real window over simulated readers, which it takes for real ones. A test fails if Swing
 * is used off the event thread, or a card on it.
 */
@Tag("external")
abstract class WindowTestBase {
  static final String PIN = "246810";
  static final String PUK = "13572468";
  static final String SO_PIN = "97531864";

  /** The secret of the test vectors in RFC 4226, RFC 6238 and RFC 6287. */
  static final String RFC_SECRET = "12345678901234567890";

  @TempDir Path folder;
  final SimulatorProvider readers = new SimulatorProvider();
  final SimulatedReader reader = new SimulatedReader("Desk reader 1");
  final List<Throwable> faults = new CopyOnWriteArrayList<>();
  volatile Instant now = Instant.ofEpochSecond(1_111_111_109);
  Operator operator;

  private Robot robot;
  private Thread.UncaughtExceptionHandler usualHandler;

  @BeforeEach
  void openWindow() {
    // The system's own file dialog is out of a test's reach.
    System.setProperty("flatlaf.useSystemFileChooser", "false");
    usualHandler = Thread.getDefaultUncaughtExceptionHandler();
    Thread.setDefaultUncaughtExceptionHandler((thread, fault) -> faults.add(fault));
    FailOnThreadViolationRepaintManager.install();
    robot = BasicRobot.robotWithNewAwtHierarchy();
    MainWindow window =
        GuiActionRunner.execute(
            () -> {
              Theme.LIGHT.apply();
              var opened = new MainWindow(new DesktopModel(system(), new TestClock(), null));
              opened.setVisible(true);
              return opened;
            });
    operator = new Operator(window, robot);
  }

  @AfterEach
  void closeWindow() throws Exception {
    try {
      GuiActionRunner.execute(operator.window::quit);
      operator.window.closed.get(2, TimeUnit.MINUTES);
    } finally {
      robot.cleanUp();
      FailOnThreadViolationRepaintManager.uninstall();
      Thread.setDefaultUncaughtExceptionHandler(usualHandler);
    }
    assertThat(faults).isEmpty();
  }

  Readers system() throws NoSuchAlgorithmException {
    return Readers.of(readers.terminalFactory());
  }

  SimulatedCard insert(SimulatedCard card) {
    return insert(card, reader);
  }

  SimulatedCard insert(SimulatedCard card, SimulatedReader into) {
    card.addListener(
        (command, response) -> {
          if (EventQueue.isDispatchThread()) {
            faults.add(new AssertionError("A card was used on the event thread"));
          }
        });
    readers.attach(into);
    into.insert(card);
    return card;
  }

  /** Has the card pulled once it has taken so many more writes. */
  static void pullAfterWrites(SimulatedCard card, int writes) {
    long last = card.counts().writes() + writes;
    var pulled = new AtomicBoolean();
    card.addListener(
        (command, response) -> {
          if (card.counts().writes() >= last && !pulled.getAndSet(true)) {
            card.faults().cutBefore(1);
          }
        });
  }

  /** Stops the card after so many writes, until a permit is released. */
  static Semaphore holdAfterWrites(SimulatedCard card, int writes) {
    Semaphore permit = new Semaphore(0);
    card.addListener(
        (command, response) -> {
          if (card.counts().writes() >= writes) {
            permit.acquireUninterruptibly();
            permit.release();
          }
        });
    return permit;
  }

  static SimulatedCard personalised(SymmetricKey... keys) throws IOException {
    SimulatedCard card = SimulatedCard.blank();
    Setup setup =
        Setup.of(PIN.toCharArray()).withPuk(PUK.toCharArray()).withSoPin(SO_PIN.toCharArray());
    try (Token token = Token.open(card.terminal())) {
      token.personalise(
          KeyPackage.of(List.of(keys)), PersonaliseOptions.defaults().withSetup(setup));
    }
    card.terminal().remove();
    return card;
  }

  /** Opens a copy, to see what is on a card without the window's help. */
  static Token inspect(SimulatedCard card) throws IOException {
    return Token.open(card.copy().terminal());
  }

  static SymmetricKey.Builder key(String serial, String id, Algorithm algorithm, String secret) {
    return SymmetricKey.builder()
        .id(id)
        .device(Device.builder().manufacturer("Example").serial(serial).build())
        .algorithmName(algorithm.uri())
        .responseFormat(ResponseFormat.decimal(6))
        .secret(Secret.copyOf(secret.getBytes(US_ASCII)));
  }

  static SymmetricKey hotp(String serial) {
    return key(serial, serial + "-H", Algorithm.HOTP, RFC_SECRET)
        .friendlyName("Remote access")
        .counter(0L)
        .build();
  }

  static SymmetricKey totp(String serial) {
    return key(serial, serial + "-T", Algorithm.TOTP, RFC_SECRET)
        .friendlyName("Office sign-in")
        .timeInterval(30L)
        .build();
  }

  /** Returns a key with a secret of its own. */
  static SymmetricKey distinct(String serial) {
    return key(serial, "K" + serial, Algorithm.HOTP, "secret-of-device-" + serial)
        .counter(0L)
        .build();
  }

  Path keyFile(SymmetricKey... keys) throws IOException {
    return keyFile(Protection.plain(), List.of(keys));
  }

  Path keyFile(Protection protection, List<SymmetricKey> keys) throws IOException {
    Path file = folder.resolve("seeds.pskc");
    KeyPackages.write(keys, file, KeyFormat.PSKC, protection);
    return file;
  }

  private final class TestClock extends Clock {
    @Override
    public ZoneId getZone() {
      return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
      return this;
    }

    @Override
    public Instant instant() {
      return now;
    }
  }
}
