package org.p15kit.tool.common.card;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.model.Report;
import org.p15kit.pkcs15.selection.KeySelection;

/** Gives a token the keys that were selected for it, with the results that the whole file would. */
public record KeyJob(KeySelection selection, PersonaliseOptions options) {
  public Plan plan(Token token) throws IOException {
    Plan plan = token.plan(keys(), options.withKeys(selection.ids()));
    return new Plan(
        plan.serial(),
        plan.initialises(),
        plan.keys(),
        plan.writes(),
        plan.bytesNeeded(),
        plan.bytesFree(),
        warnings(plan.warnings()),
        plan.attributes());
  }

  public Report personalise(Token token) throws IOException {
    Report done = token.personalise(keys(), options.withKeys(selection.ids()));
    return new Report(
        done.serial(),
        done.initialised(),
        done.keys(),
        warnings(done.warnings()),
        done.attributes());
  }

  private KeyPackage keys() {
    return KeyPackage.of(selection.withPinKeys());
  }

  private List<String> warnings(List<String> ofToken) {
    return Stream.concat(selection.warnings().stream(), ofToken.stream()).toList();
  }
}
