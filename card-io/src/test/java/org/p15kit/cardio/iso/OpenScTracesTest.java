package org.p15kit.cardio.iso;

import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.cardio.Hex.bytes;
import static org.p15kit.cardio.Hex.hex;
import static org.p15kit.cardio.apdu.Secrecy.PUBLIC;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.smartcardio.CommandAPDU;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.cardio.Corpus;
import org.p15kit.cardio.Corpus.Exchange;
import org.p15kit.cardio.Hex;
import org.p15kit.cardio.ScriptedTransport;
import org.p15kit.cardio.apdu.Limits;
import org.p15kit.cardio.iso.FileInfo.Structure;

@Tag("external")
class OpenScTracesTest {
  private static final Pattern ENTRY = Pattern.compile("\"(3F00\\w*)\": \"(\\w*)\"");

  @Test
  void everySelectedFileIsTheOneThatWasNamed() throws Exception {
    List<Exchange> selects =
        Corpus.allTraces().stream()
            .filter(e -> e.command().matches("00A40[08]00.*") && e.response().matches("6F.*9000"))
            .toList();

    assertThat(selects).hasSize(100);
    for (Exchange select : selects) {
      FileInfo info = FileInfo.parse(ScriptedTransport.response(bytes(select.response())).data());
      FilePath named = FilePath.fromBytes(new CommandAPDU(bytes(select.command())).getData());
      assertThat(info.fileId()).as("%s", select).hasValue(named.lastId());
      if (info.structure() != Structure.DIRECTORY) {
        assertThat(info.size()).as("%s", select).isPresent();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"oseid-mixed", "oseid-10-pairs", "oseid-empty", "isoapplet-1-data"})
  void sizesAreThoseOfTheFilesThatWereRead(String card) throws Exception {
    String json = Files.readString(Corpus.folder().resolve(card + ".json"));
    String answers = json.substring(json.indexOf("\"fci\""));
    List<MatchResult> files =
        ENTRY.matcher(json.substring(0, json.indexOf("\"fci\""))).results().toList();

    assertThat(files).hasSizeGreaterThan(5);
    for (MatchResult file : files) {
      FileInfo info = info(answers, file.group(1));
      assertThat(info.size()).hasValue(file.group(2).length() / 2);
      assertThat(info.structure()).isEqualTo(Structure.TRANSPARENT);
    }
    FileInfo application = info(answers, "3F005015");
    assertThat(application.structure()).isEqualTo(Structure.DIRECTORY);
    assertThat(application.dfName().map(Hex::hex).orElse(""))
        .isEqualTo(card.startsWith("oseid") ? "A000000063504B43532D3135" : "");
  }

  @Test
  void typedCommandsAreOpenScsByteForByte() throws Exception {
    Set<String> kinds = new HashSet<>();
    for (Exchange exchange : Corpus.allTraces()) {
      ScriptedTransport script = new ScriptedTransport(exchange.response());
      CommandAPDU theirs = new CommandAPDU(bytes(exchange.command()));
      if (exchange.response().endsWith("9000")
          && repeat(theirs, IsoCard.over(script, Limits.SHORT))) {
        script.assertSent(exchange.command());
        kinds.add(exchange.command().substring(2, 4));
      }
    }
    assertThat(kinds).containsExactlyInAnyOrder("A4", "B0", "D6", "20", "24", "E0", "DA");
  }

  private static boolean repeat(CommandAPDU theirs, IsoCard card) throws IOException {
    byte[] data = theirs.getData();
    int both = theirs.getP1() << 8 | theirs.getP2();
    switch (hex(Arrays.copyOf(theirs.getBytes(), 2))) {
      case "00A4" -> {
        if (both == 0x0400 && theirs.getNe() > 0) {
          card.select(FileName.aid(data));
        } else if (both == 0x0800) {
          card.select(FileName.path(FilePath.fromBytes(bytes("3F00" + hex(data)))));
        } else {
          return false;
        }
      }
      case "00B0" -> card.currentFile().readBinary(both, theirs.getNe(), PUBLIC);
      case "00D6" -> card.currentFile().updateBinary(both, data, PUBLIC);
      case "0020" -> {
        if (data.length == 0) {
          card.pinStatus(both);
        } else {
          card.verify(both, data);
        }
      }
      case "0024" -> card.changeReferenceData(theirs.getP2(), new byte[0], data);
      case "00E0" -> card.createFile(data, PUBLIC);
      case "00DA" -> card.putData(both, data, PUBLIC);
      default -> {
        return false;
      }
    }
    return true;
  }

  private static FileInfo info(String answers, String path) {
    return ENTRY
        .matcher(answers)
        .results()
        .filter(entry -> entry.group(1).equals(path))
        .map(entry -> FileInfo.parse(bytes(entry.group(2))))
        .findFirst()
        .orElseThrow();
  }
}
