package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.security.GeneralSecurityException;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** MANAGE SECURITY ENVIRONMENT and PERFORM SECURITY OPERATION, for an HMAC. */
final class MacCommands {
  private static final List<String> ALGORITHMS = List.of("HmacSHA1", "HmacSHA256", "HmacSHA512");

  private record Environment(CardFile key, String algorithm) {}

  private @Nullable Environment environment;

  ChipResponse setEnvironment(ChipSession session, ChipCommand command) {
    require(session.memory.hardware().hmac(), Status.UNKNOWN_INSTRUCTION);
    require(command.p1p2() == 0x41B4, Status.WRONG_P1_P2);
    environment = null;
    TlvTemplate template = new TlvTemplate(command.data());
    String algorithm = ALGORITHMS.get(template.number(0x80, 1, ALGORITHMS.size()) - 1);
    CardFile key = SelectCommand.byId(session, template.fileId(0x81));
    require(key.is(FileKind.HMAC_KEY), Status.WRONG_FILE_TYPE);
    environment = new Environment(key, algorithm);
    return ChipResponse.OK;
  }

  ChipResponse compute(ChipSession session, ChipCommand command) {
    require(session.memory.hardware().hmac(), Status.UNKNOWN_INSTRUCTION);
    require(command.p1p2() == 0x8E80, Status.WRONG_P1_P2);
    // A key that was never loaded and one that was deleted are both empty.
    if (environment == null || environment.key.content.length == 0) {
      throw new ChipException(Status.CONDITIONS_NOT_MET);
    }
    session.requireAccess(environment.key, FileRules.READ);
    try {
      Mac mac = Mac.getInstance(environment.algorithm);
      mac.init(new SecretKeySpec(environment.key.content, environment.algorithm));
      return ChipResponse.of(mac.doFinal(command.data()));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java runtime cannot compute an HMAC", e);
    }
  }
}
