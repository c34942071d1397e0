package org.p15kit.pkcs15;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.cms.AuthenticatedData;
import org.bouncycastle.asn1.cms.ContentInfo;
import org.bouncycastle.asn1.util.ASN1Dump;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.p15kit.ber.Encodable;
import org.p15kit.pkcs15.foreign.ForeignWritingTest;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.sim.SimulatedCard;

/** The bytes that each version of each format stores. Never write the expected files again. */
class StoredBytesTest {
  private static final TokenOptions OPTIONS =
      TokenOptions.defaults()
          .withClock(Clock.fixed(Instant.parse("2026-01-02T03:04:05Z"), ZoneOffset.UTC));

  @ParameterizedTest
  @EnumSource(names = {"NATIVE", "HOST_RECORDS_T0"})
  void ourLayout(Cards.Kind kind) throws IOException {
    SimulatedCard card = kind.blank();
    try (Token token = Token.open(card.terminal(), OPTIONS)) {
      token.initialise(kind.setup);
      token.personalise(Keys.of(Keys.guarded("guarded"), Keys.pinKey("4711")));
      makeEveryKindOfChange(token);
    }
    assertStored("2-" + name(kind), files(card));
  }

  /** A card of version 1 gets keys that the first release can read. */
  @ParameterizedTest
  @EnumSource(names = {"NATIVE", "HOST_RECORDS_T0"})
  void aKeyOfVersion1(Cards.Kind kind) throws IOException {
    SimulatedCard card = kind.with(0);
    Cards.markAsVersion1(card);
    Cards.run(
        card, token -> token.personalise(Keys.of(Keys.guarded("guarded"), Keys.pinKey("4711"))));

    List<String> values =
        files(card).stream().filter(line -> line.startsWith("3F0050156B")).toList();
    assertThat(stored("1-" + name(kind))).containsAll(values);
    assertThat(values).hasSize(2);
  }

  @Test
  void keysOfVersion1InAnotherIssuersLayoutWorkAndAreUpgraded() throws IOException {
    Issuer issuer = new Issuer().directory("3F005015", null);
    List<Encodable> records = new ArrayList<>();
    for (String line : stored("1-foreign").stream().skip(3).toList()) {
      String[] fields = (line + " ").split(" ", -1);
      int size = Integer.parseInt(fields[1]);
      byte[] bytes = HexFormat.of().parseHex(fields[2] + "0".repeat(2 * size - fields[2].length()));
      if (fields[0].endsWith("4402")) {
        records.add(() -> bytes);
      } else {
        issuer.file(
            fields[0], fields[0].endsWith("4601") ? Issuer.PRIVATE : Issuer.OPEN, size, bytes);
      }
    }
    Disguise card = issuer.records("3F0050154402", records.toArray(Encodable[]::new)).issue();

    card.run(
        token -> {
          assertThat(token.otp("Schlüssel").next()).isEqualTo(Keys.code(Keys.secret("key-1"), 300));
          assertThatThrownBy(token::upgrade).isInstanceOf(NoRoomException.class);
          token.deleteKey("reference");
          assertThat(List.of(token.upgrade(), token.upgrade())).containsExactly(true, false);
          assertThat(token.otp("key-1").next()).isEqualTo(Keys.code(Keys.secret("key-1"), 301));
          assertThat(token.check()).noneMatch(Finding::isFault);
        });
  }

  @Test
  void anotherIssuersLayout() throws IOException {
    Disguise card = ForeignWritingTest.withRoom();
    try (Token token = Token.open(card, OPTIONS)) {
      token.login(Cards.PIN);
      makeEveryKindOfChange(token);
    }
    assertStored("2-foreign", files(card.card));
  }

  /** Salts and ciphertexts are random, so only the structure and the other values are compared. */
  @Test
  void aSoftToken(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("token.p15");
    try (Token token = Token.open(file, OPTIONS)) {
      token.initialise(Cards.setup());
      makeEveryKindOfChange(token);
    }
    ContentInfo whole = ContentInfo.getInstance(Files.readAllBytes(file));
    ASN1Encodable inner =
        AuthenticatedData.getInstance(whole.getContent()).getEncapsulatedContentInfo().getContent();
    ASN1Primitive pkcs15Token =
        ASN1Primitive.fromByteArray(ASN1OctetString.getInstance(inner).getOctets());
    String dump = ASN1Dump.dumpAsString(whole) + ASN1Dump.dumpAsString(pkcs15Token);
    assertStored(
        "1-soft-token",
        dump.lines().map(line -> line.replace("    ", " ").stripTrailing()).toList());
  }

  private static void makeEveryKindOfChange(Token token) throws IOException {
    token.personalise(Keys.range(0, 2));
    token.personalise(Keys.of(Keys.hotp("reference").secret(null)));
    token.putObject(NewObject.data("open", new byte[] {1, 2, 3}));
    token.putObject(NewObject.data("private", new byte[] {4, 5}).withPrivate(true));
    token.otp("key-1").next();
    token.setCounter("key-1", 300);
    token.rename("key-1", "Schlüssel");
    token.deleteKey("key-0");
  }

  /** Returns each record or transparent file in hex, without the zeros at its end. */
  private static List<String> files(SimulatedCard card) {
    List<String> lines = new ArrayList<>();
    for (String path : card.files()) {
      for (byte[] part : card.peekRecords(path)) {
        String hex = HexFormat.of().formatHex(part).replaceFirst("0+$", "");
        lines.add((path + " " + part.length + " " + hex).strip());
      }
    }
    return lines;
  }

  private static String name(Cards.Kind kind) {
    return kind == Cards.Kind.NATIVE ? "transparent" : "records";
  }

  private void assertStored(String name, List<String> lines) throws IOException {
    assertThat(lines).isEqualTo(stored(name));
  }

  private List<String> stored(String name) throws IOException {
    try (InputStream expected = getClass().getResourceAsStream("stored-" + name + ".txt")) {
      return new String(expected.readAllBytes(), UTF_8).lines().toList();
    }
  }
}
