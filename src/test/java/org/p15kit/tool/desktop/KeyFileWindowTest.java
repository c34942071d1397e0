package org.p15kit.tool.desktop;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import javax.swing.JTable;
import javax.swing.JTextField;
import javax.swing.plaf.basic.BasicHTML;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.SimulatedReader;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;
import org.p15kit.tool.desktop.ui.Widgets;

class KeyFileWindowTest extends WindowTestBase {
  private static final String HTML = "<html><h1>Big";

  @Test
  void passwordIsAskedForOnlyWhenNeededAndUntilItIsRight() throws IOException {
    operator.press("go Key file").sees("Drop a key file here").picture("no-key-file");
    operator.drop(keyFile(hotp("4001"))).sees("1 key for 1 device", "Not signed");
    operator.drop(
        keyFile(Protection.password("right".toCharArray()), List.of(hotp("1"), totp("1"))));
    operator
        .type("Password", "wrong")
        .picture("password")
        .press("Open")
        .sees("This key file is encrypted");
    operator.sees("The password is wrong");
    assertThat(operator.allVisibleText()).doesNotContain("MAC");
    operator
        .picture("wrong-password")
        .type("Password", "right")
        .press("Open")
        .sees("2 keys for 1 device");
    assertThat(String.join(" ", cells()))
        .contains("1-H", "Remote access", "HOTP", "SHA-1, 6 digits, counter 0")
        .doesNotContainIgnoringCase(
            RFC_SECRET, HexFormat.of().formatHex(RFC_SECRET.getBytes(US_ASCII)));
  }

  @Test
  void transportKeyIsTakenAsItIsPrinted() throws IOException {
    byte[] key = HexFormat.of().parseHex("12345678901234567890123456789012");
    operator.drop(keyFile(Protection.transportKey(key), List.of(hotp("4001"))));
    operator.type("Transport key, in hex", "xyz").press("Open").sees("pairs of the digits");
    operator.type("Transport key, in hex", "1234 5678 9012 3456 7890 1234 5678 9012").press("Open");
    operator.sees("1 key for 1 device");
  }

  @Test
  void privateKeyOpensAFileThatIsEncryptedToItsCertificate() throws Exception {
    Path both = identity("Operator");
    operator.drop(
        keyFile(
            Protection.recipient(KeyPackages.readCertificates(both).get(0)),
            List.of(hotp("4001"))));
    operator.type("Private key file", folder.resolve("missing").toString()).press("Open");
    operator.sees("no such file").picture("private-key").choose("Browse…", both);
    operator.until(
        "the path",
        () ->
            operator
                .reachable()
                .anyMatch(c -> c instanceof JTextField f && f.getText().equals(both.toString())));
    operator.press("Open").sees("1 key for 1 device");
  }

  @Test
  void signerIsShownAndCanBeChecked() throws Exception {
    Path sender = identity("Example Tokens");
    Protection signed =
        Protection.plain()
            .signedBy(
                KeyPackages.readPrivateKey(sender, null), KeyPackages.readCertificates(sender));
    operator.press("go Key file").choose("Open key file…", keyFile(signed, List.of(hotp("4001"))));
    operator.sees("Signed by CN=Example Tokens", "the signer is not checked").picture("signed");
    assertThat(operator.allVisibleText()).containsOnlyOnce("not checked");
    operator
        .choose("Check signer…", identity("Another"))
        .sees("The signer was not accepted")
        .picture("wrong-signer")
        .press("Close");
    operator
        .choose("Check signer…", sender)
        .sees("the certificate that you trust")
        .picture("trusted");
  }

  @Test
  void ambiguousTableIsAskedAboutAndNeverGuessed() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("seeds.csv"),
            "serial,secret,type,digits\n4001,ABCDEF234567ABCDEF234567ABCDEF23,hotp,6\n");
    operator
        .drop(file)
        .sees("How are the secrets written?")
        .cannotPress("Continue")
        .picture("ambiguous");
    operator.press("Base32").press("Continue").sees("1 key for 1 device", "CSV").picture("csv");
  }

  @Test
  void whatAFileLeavesOpenIsAskedAbout() throws IOException {
    operator.drop(Files.writeString(folder.resolve("seeds.csv"), "4001," + "a0".repeat(32)));
    operator.sees("How are the codes made?").cannotPress("Continue").press("By time (TOTP)");
    operator.cannotPress("Continue").press("SHA-512").picture("left-open");
    operator.type("Digits", "12").press("Continue").sees("4 to 10 digits");
    operator.type("Digits", "8").press("Continue");
    operator.type("Time step of TOTP, in seconds", "60").press("Continue");
    operator.sees("1 key for 1 device").picture("answered");
    assertThat(cells()).contains("TOTP", "SHA-512, 8 digits, every 60 s");
  }

  @Test
  void transportKeyMayBeABinaryFile() throws IOException {
    byte[] key = HexFormat.of().parseHex("00ff0a0d8090a0b0c0d0e0f010203040");
    operator.drop(keyFile(Protection.transportKey(key), List.of(hotp("4001"))));
    operator.choose("From a file…", Files.write(folder.resolve("key.bin"), key));
    operator.press("Open").sees("1 key for 1 device");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void transportKeyMayBeATextFileWithAByteOrderMark(String charset) throws IOException {
    String hex = "00ff0a0d8090a0b0c0d0e0f010203040";
    byte[] key = HexFormat.of().parseHex(hex);
    operator.drop(keyFile(Protection.transportKey(key), List.of(hotp("4001"))));
    operator.choose("From a file…", Files.write(folder.resolve("cut.bin"), Arrays.copyOf(key, 15)));
    operator.sees("cut.bin is neither text nor a binary key");
    byte[] text = ("\uFEFF" + hex + "\r\n").getBytes(charset);
    operator.choose("From a file…", Files.write(folder.resolve("key.txt"), text));
    operator.press("Open").sees("1 key for 1 device");
  }

  @Test
  void manyWarningsFoldIntoOne() {
    List<String> warnings = List.of("the first thing", "the second thing", "the third thing");
    var sheets = operator.window.files.sheets();
    Operator.onEventThread(
        () -> {
          sheets.showMessage(
              new Sheet(SvgIcon.INFO, ThemeColor.MUTED, "Folded")
                  .addContent(Widgets.warnings(warnings, sheets)));
          return sheets;
        });
    operator.sees("The first thing.");
    assertThat(operator.allVisibleText()).doesNotContain("second");
    operator
        .picture("warnings-folded")
        .press("Show all 3 warnings")
        .sees("The second thing.", "The third thing.");
  }

  @Test
  void badFileLeavesTheOpenOneOpen() throws IOException {
    Path good = keyFile(hotp("4001"));
    operator.drop(good).sees("1 key for 1 device");
    operator.drop(Files.write(folder.resolve("photo.jpg"), new byte[] {-1, -40, -1, 0, 1}));
    operator
        .sees("photo.jpg was not opened", "It is not a key file")
        .picture("bad-file")
        .press("Close");
    operator
        .drop(good, good)
        .sees("one key file at a time")
        .press("Close")
        .sees("1 key for 1 device");
  }

  @Test
  void hundredThousandRowsAreSearched() throws IOException {
    StringBuilder csv = new StringBuilder("serial,algorithm,secret (hex),digits\n");
    IntStream.range(0, 100_000)
        .forEach(i -> csv.append("SN%06d,hotp,%040x,6\n".formatted(i, i + 1)));
    operator.drop(Files.writeString(folder.resolve("many.csv"), csv));
    operator.sees("for %,d devices".formatted(100_000)).picture("many-keys");
    assertThat(operator.query(JTable.class, "keys", JTable::getRowCount)).isEqualTo(100_000);
    operator.type("Search", "hotp sn09999").reads("matches", "10 of %,d keys".formatted(100_000));
    assertThat(cells()).contains("SN099990", "SN099999");
    operator.type("Search", "nothing").reads("matches", "No key matches").picture("no-match");
  }

  @Test
  void htmlInAFileOnACardOrInAReadersNameStaysText() throws IOException {
    SymmetricKey key =
        key(HTML, HTML, Algorithm.HOTP, RFC_SECRET).friendlyName(HTML + "\u202Eab").build();
    insert(SimulatedCard.blank(), new SimulatedReader(HTML));
    operator.sees("A blank card").drop(keyFile(key)).sees("1 key for 1 device");
    assertThat(cells()).contains(HTML, HTML + "\\u202eab");
    operator.use(
        JTable.class,
        "keys",
        table -> {
          var cell = (JComponent) table.prepareRenderer(table.getCellRenderer(0, 0), 0, 0);
          assertThat(cell.getClientProperty(BasicHTML.propertyKey)).isNull();
          assertThat(cell.getToolTipText()).isNull();
        });

    // Each call of sees() also checks that no component of the window renders HTML.
    operator.press("Personalise a card…").type("New PIN", PIN).type("New PIN again", PIN);
    operator.type("Label", HTML).press("Continue").sees(HTML).press("Continue");
    operator
        .press("I have written both codes down")
        .press("Write to the card")
        .sees("is ready", HTML);
    operator
        .press("Close")
        .sees("Card " + HTML)
        .picture("html")
        .press("Show code")
        .sees("755 224", HTML);
  }

  /** Returns a file with a new private key and its certificate. */
  private Path identity(String name) throws IOException, InterruptedException {
    Process openssl =
        new ProcessBuilder(
                "openssl",
                "req",
                "-x509",
                "-newkey",
                "rsa:2048",
                "-nodes",
                "-keyout",
                "-",
                "-subj",
                "/CN=" + name)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .redirectOutput(folder.resolve(name + ".pem").toFile())
            .start();
    assertThat(openssl.waitFor()).isZero();
    return folder.resolve(name + ".pem");
  }

  private List<String> cells() {
    return operator.query(
        JTable.class,
        "keys",
        table -> {
          List<String> cells = new ArrayList<>();
          for (int i = 0; i < table.getRowCount() * table.getColumnCount(); i++) {
            cells.add(
                (String) table.getValueAt(i / table.getColumnCount(), i % table.getColumnCount()));
          }
          return cells;
        });
  }
}
