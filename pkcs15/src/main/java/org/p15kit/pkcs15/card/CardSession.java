package org.p15kit.pkcs15.card;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Limits;
import org.p15kit.cardio.apdu.Transport;
import org.p15kit.cardio.connection.CardConnection;
import org.p15kit.cardio.connection.CommandChaining;
import org.p15kit.cardio.connection.Pinpad;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.cardio.iso.IsoCard;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.profile.CardFacts;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.syntax.Bytes;

/** A connection with its card's profile, and what is known within the current transaction. */
public final class CardSession implements AutoCloseable {
  private final CardConnection connection;
  private final List<CardProfile> profiles;
  private final @Nullable String application;
  private final @Nullable UnaryOperator<Transport> secureChannel;
  private final Set<FilePath> readProtectedFiles = new HashSet<>();

  private Logins logins = new Logins();
  private boolean pinWasSent;
  private CardConnection.@Nullable Transaction transaction;
  private @Nullable Detected detected;
  private @Nullable CardFiles files;
  private CardProfile.@Nullable Stage stage;
  private @Nullable CardFacts facts;
  private @Nullable Location standardApplication;
  private boolean aidWasSelected;

  /** What the card turned out to be, which holds until it is reset. */
  private record Detected(IsoCard card, CardProfile profile, boolean isApplet) {}

  /** Takes over a connection. The application is the name of the one to open, if several exist. */
  public CardSession(
      CardConnection connection,
      List<CardProfile> profiles,
      @Nullable String application,
      @Nullable UnaryOperator<Transport> secureChannel) {
    this.connection = connection;
    this.profiles = List.copyOf(profiles);
    this.application = application;
    this.secureChannel = secureChannel;
  }

  /** Starts a transaction. After a reset it may be another card, so all is forgotten. */
  public void begin() throws IOException {
    transaction = connection.begin();
    if (transaction.cardWasReset()) {
      logins = new Logins();
      readProtectedFiles.clear();
      facts = null;
      detected = null;
    } else if (detected != null && isKnownFamily()) {
      confirmLogins(detected);
    }
  }

  public void end() {
    files = null;
    setStage(null);
    if (transaction != null) {
      transaction.close();
      transaction = null;
    }
  }

  /**
   * Returns the card's files. Another applet may be selected when a transaction begins, so on a
   * card of a known family this first selects the application, or else asks for the stage.
   */
  public CardFiles files() throws IOException {
    if (files == null) {
      IsoCard card = detected().card();
      boolean known = isKnownFamily();
      files = new CardFiles(card, profile(), new FileSelector(card, !known, logins));
      if (known && !isApplet() && standardApplication() == null) {
        stage();
      }
    }
    return requireNonNull(files);
  }

  /** Returns the DF that has the standard's AID, selecting it the first time; null if none has. */
  @Nullable Location standardApplication() throws IOException {
    CardFiles opened = files();
    if (!aidWasSelected && !isApplet()) {
      standardApplication = Location.byName(opened, Location.AID, null, null, List.of());
      aidWasSelected = true;
    }
    return standardApplication;
  }

  /** Returns what the card can do, asking it once. */
  public CardFacts facts() throws IOException {
    if (facts == null) {
      facts = files().query(profile()::facts);
    }
    return facts;
  }

  /** Returns the profile of the card's family, or that of an unknown card. */
  public CardProfile profile() throws IOException {
    return detected().profile();
  }

  /** Tells whether we know how the card creates and deletes files, and states their conditions. */
  public boolean isKnownFamily() throws IOException {
    return !(profile() instanceof UnknownProfile);
  }

  /** Returns the card's profile, or refuses to do something that needs its family's commands. */
  public CardProfile requireKnownFamily(String purpose) throws IOException {
    if (!isKnownFamily()) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "Cannot %s: p15kit does not know this card's commands (ATR %s) and will not guess them."
              .formatted(purpose, connection.atr()));
    }
    return profile();
  }

  /** Returns the family's name as far as it is known, sending nothing. */
  public String family() {
    return (detected == null ? new UnknownProfile() : detected.profile()).name();
  }

  /** Returns the card's life cycle stage, asking it at most once in a transaction. */
  public CardProfile.Stage stage() throws IOException {
    CardFiles opened = files();
    FileInfo info = standardApplication == null ? null : standardApplication.info();
    if (stage == null && info != null) {
      stage = profile().stageShownBy(info).orElse(null);
    }
    if (stage == null) {
      if (isKnownFamily()) {
        // Its profile may select any file to find out.
        opened.forgetSelection();
      }
      stage = opened.query(profile()::stage);
    }
    return stage;
  }

  /** Records the stage that the card has reached, or with null that it must be asked again. */
  public void setStage(CardProfile.@Nullable Stage reached) {
    stage = reached;
    standardApplication = null;
    aidWasSelected = false;
  }

  /** Tells whether the card is known not to enforce an application's access conditions yet. */
  public boolean isUnlocked(Location application) throws IOException {
    FileInfo info = isKnownFamily() ? application.info() : null;
    FileInfo.LifeCycle cycle = info == null ? FileInfo.LifeCycle.UNKNOWN : info.lifeCycle();
    return cycle == FileInfo.LifeCycle.UNKNOWN
        ? stage() != CardProfile.Stage.LOCKED
        : cycle == FileInfo.LifeCycle.CREATION || cycle == FileInfo.LifeCycle.INITIALISATION;
  }

  /** Returns the access conditions that a file states, if it exists and they can be understood. */
  public Optional<FileAccess> access(Location application, FilePath file) throws IOException {
    FileInfo info = file.equals(application.directory()) ? application.info() : null;
    if (info == null && isKnownFamily()) {
      info = files().info(file).orElse(null);
    }
    return info == null ? Optional.empty() : profile().access(info);
  }

  /** Returns the authIds of the PINs that are verified. */
  public Set<Bytes> verifiedPins() {
    return logins.authIds();
  }

  /** Returns the files that an unknown card refused to read before any login. Callers add to it. */
  public Set<FilePath> readProtectedFiles() {
    return readProtectedFiles;
  }

  /** Returns the verified PINs, which {@link CardPins} keeps up to date. */
  Logins logins() {
    return logins;
  }

  /** Has the card reset when the session is closed, so that no other program inherits a login. */
  void pinSent() {
    pinWasSent = true;
  }

  boolean isApplet() throws IOException {
    return detected().isApplet();
  }

  boolean hasSecureChannel() {
    return secureChannel != null;
  }

  @Nullable String application() {
    return application;
  }

  Optional<Pinpad> pinpad() throws IOException {
    return connection.pinpad();
  }

  @Override
  public void close() {
    logins.clear();
    if (pinWasSent) {
      connection.closeAndReset();
    } else {
      connection.close();
    }
  }

  /**
   * Between two transactions another program may have selected another applet, or ours anew, and so
   * ended a login. Selecting ours might end one too, so the card is asked about each.
   */
  private void confirmLogins(Detected known) throws IOException {
    for (Logins.Login login : logins.all()) {
      IOFunction<IsoCard, Boolean> isVerified =
          card -> known.profile().isStillVerified(card, login.reference());
      FilePath directory = login.directory();
      boolean holds =
          (known.isApplet() || directory == null)
              ? files().query(isVerified)
              : files().info(directory).isPresent() && files().queryIn(directory, isVerified);
      if (!holds) {
        logins.remove(login.authId());
      }
    }
    if (known.isApplet() && logins.isEmpty()) {
      known.profile().selectApplet(known.card());
    }
  }

  private Detected detected() throws IOException {
    if (detected == null) {
      detected = detect(secureChannel == null ? connection : secureChannel.apply(connection));
    }
    return detected;
  }

  private Detected detect(Transport transport) throws IOException {
    for (CardProfile profile : profiles) {
      if (profile.matches(connection.atr())) {
        IsoCard card = withLimits(transport, profile);
        return new Detected(card, profile, profile.selectApplet(card));
      }
    }
    IsoCard plain = IsoCard.over(transport, Limits.SHORT);
    for (CardProfile profile : profiles) {
      if (profile.selectApplet(plain)) {
        return new Detected(withLimits(transport, profile), profile, true);
      }
    }
    return new Detected(plain, new UnknownProfile(), false);
  }

  private IsoCard withLimits(Transport transport, CardProfile profile) {
    Limits limits = connection.limits().atMost(profile.limits());
    boolean takesShortApdus =
        limits.commandData() >= Limits.SHORT.commandData()
            && limits.responseData() >= Limits.SHORT.responseData();
    return IsoCard.over(
        takesShortApdus ? transport : new CommandChaining(transport, limits), limits);
  }
}
