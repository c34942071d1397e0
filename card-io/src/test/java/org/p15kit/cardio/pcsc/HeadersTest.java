package org.p15kit.cardio.pcsc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.cardio.Hex.bytes;
import static org.p15kit.cardio.Hex.hex;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.smartcardio.Card;
import javax.smartcardio.CardNotPresentException;
import javax.smartcardio.CardTerminal;
import javax.smartcardio.CardTerminals;
import javax.smartcardio.CommandAPDU;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.cardio.failure.Failures;
import org.p15kit.cardio.failure.PcscError;
import org.p15kit.cardio.pcsc.Abi.Platform;
import org.p15kit.cardio.reader.ReaderProvider;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.cardio.testing.Programs;

/**
 * The binding against a library that gcc builds from each platform's header: pcsc-lite's, the same
 * with its Apple branches, and MinGW-w64's. The calling convention is Linux's throughout.
 */
@Tag("external")
class HeadersTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void layoutsAreThoseOfTheHeader(Platform platform) throws Exception {
    Abi abi = new Abi(platform, 8);
    NativeLibrary library = NativeLibrary.getInstance(compile(platform));

    assertThat(library.getGlobalVariableAddress("layout").getIntArray(0, 9))
        .containsExactly(
            abi.dword(),
            abi.handle(),
            abi.handle(),
            abi.character(),
            abi.readerStateSize(),
            abi.currentStateOffset(),
            abi.eventStateOffset(),
            abi.maxAtr(),
            abi.controlCode(3400));
  }

  @ParameterizedTest
  @EnumSource
  void everyCallArrivesWhole(Platform platform) throws Exception {
    Abi abi = new Abi(platform, 8);
    String file = compile(platform);
    PcscLibrary library = PcscLibrary.load(file, abi);
    NativeLibrary globals = NativeLibrary.getInstance(file);
    CardTerminals terminals = new PcscTerminals(() -> new PcscContext(library));

    List<CardTerminal> readers = terminals.list();
    assertThat(readers)
        .extracting(CardTerminal::getName)
        .containsExactly("Empty reader of slot 0", "Lecteur à puce 1");
    assertThat(terminals.list(CardTerminals.State.CARD_PRESENT)).containsExactly(readers.get(1));
    assertThatThrownBy(() -> readers.get(0).connect("*"))
        .isInstanceOf(CardNotPresentException.class);

    Card card = readers.get(1).connect("*");
    assertThat(hex(card.getATR().getBytes())).isEqualTo("3B80800101");
    card.beginExclusive();
    assertThat(echo(card, "00A40000023F0000")).isEqualTo("00A40000023F0000" + "9002");
    assertThat(card.transmitControlCommand(abi.controlCode(3400), bytes("0102"))).contains(1, 2);
    card.endExclusive();
    card.disconnect(true);
    boolean pcscd = platform == Platform.PCSC_LITE;
    assertThat(globals.getGlobalVariableAddress("resets_under_lock").getInt(0))
        .isEqualTo(pcscd ? 1 : 0);
    assertThat(globals.getGlobalVariableAddress("disposition").getInt(0))
        .isEqualTo(pcscd ? 'L' : 'R');

    Card t0 = readers.get(1).connect("T=0");
    assertThat(echo(t0, "00A40000023F0000")).isEqualTo("00A40000023F00" + "9001");
    assertThat(echo(t0, "00B0000000")).isEqualTo("00B0000000" + "9001");
    assertThatThrownBy(() -> echo(t0, "00B00000000400"))
        .hasMessageContaining("Extended length")
        .returns(Reason.UNSUPPORTED, e -> Failures.translate(e).reason());
    t0.disconnect(false);
    assertThatThrownBy(t0::getBasicChannel)
        .returns(Reason.REMOVED, e -> Failures.translate(e).reason());
    assertThat(globals.getGlobalVariableAddress("disposition").getInt(0)).isEqualTo('L');
    assertThat(globals.getGlobalVariableAddress("open_contexts").getInt(0)).isZero();
  }

  @Test
  void theBindingIsTheDefaultOnMacOsToo() throws Exception {
    List<String> command = Programs.java(DefaultProvider.class);
    command.add(1, "-Dp15kit.pcsc.library=" + compile(Platform.MACOS));

    assertThat(Programs.run(command)).contains("NATIVE Empty reader of slot 0");
  }

  static final class DefaultProvider {
    public static void main(String[] arguments) throws Exception {
      // JNA must load its own part for Linux before the system changes its name.
      Native.getNativeSize(int.class);
      System.setProperty("os.name", "Mac OS X");
      String reader = Readers.system().list().get(0).name();
      System.out.println(ReaderProvider.platformDefault() + " " + reader);
    }
  }

  @Test
  void readersComeAndGoEvenInMidList() throws Exception {
    String file = compile(Platform.PCSC_LITE);
    PcscLibrary library = PcscLibrary.load(file, new Abi(Platform.PCSC_LITE, 8));
    NativeLibrary globals = NativeLibrary.getInstance(file);
    CardTerminals terminals = new PcscTerminals(() -> new PcscContext(library));
    CardTerminal full = terminals.list().get(1);

    globals.getGlobalVariableAddress("leaving").setInt(0, 1);
    assertThat(terminals.list()).hasSize(1).doesNotContain(full);
    assertThatThrownBy(full::isCardPresent).hasMessageContaining("SCARD_E_UNKNOWN_READER");
    globals.getGlobalVariableAddress("leaving").setInt(0, 1);
    assertThat(terminals.list()).isEmpty();

    globals.getGlobalVariableAddress("attached").setInt(0, 2);
    assertThat(full.isCardPresent()).isTrue();
    assertThat(globals.getGlobalVariableAddress("open_contexts").getInt(0)).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void returnCodesAreThoseOfTheHeader(PcscError error) throws Exception {
    String header = Files.readString(Path.of("/usr/include/PCSC/pcsclite.h"));
    Pattern definition = Pattern.compile("#define " + error + "\\s+\\(\\(LONG\\)0x(\\w+)");

    MatchResult found = definition.matcher(header).results().findFirst().orElseThrow();

    assertThat(error.code()).isEqualTo(Integer.parseUnsignedInt(found.group(1), 16));
  }

  private static String echo(Card card, String command) throws Exception {
    return hex(card.getBasicChannel().transmit(new CommandAPDU(bytes(command))).getBytes());
  }

  private String compile(Platform platform) throws Exception {
    String options =
        switch (platform) {
          case PCSC_LITE -> "-I/usr/include/PCSC";
          case MACOS -> "-I/usr/include/PCSC -D__APPLE__";
          // __CYGWIN__ tells the headers that long has 64 bits, so that they keep LONG at 32.
          case WINDOWS ->
              "-idirafter /usr/share/mingw-w64/include -fshort-wchar -D_WIN32 -D_WIN64"
                  + " -D__CYGWIN__ -D__cdecl= -D__stdcall= -D__declspec(x)=";
        };
    return Programs.compile("service", folder, List.of(options.split(" "))).toString();
  }
}
