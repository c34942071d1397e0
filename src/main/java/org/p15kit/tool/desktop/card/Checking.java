package org.p15kit.tool.desktop.card;

import java.io.IOException;
import java.util.List;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Pane;
import org.p15kit.tool.desktop.ui.Parts;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** Checks a card, and offers to repair what can be repaired. */
final class Checking {
  private Checking() {}

  static void run(CardJob job) throws IOException {
    List<Finding> found = job.token.check();
    if (found.stream().noneMatch(Finding::repairable)) {
      job.talk.conclude(() -> sheet("The card is in order", found));
      return;
    }
    job.talk.confirm(() -> sheet("The card can be tidied", found).asks("Repair", "Close"));
    List<Finding> left = job.write("Repairing the card", job.token::repair);
    job.talk.conclude(() -> sheet("The card was repaired", left));
  }

  private static Sheet sheet(String ifFaultless, List<Finding> findings) {
    long faults = findings.stream().filter(Finding::isFault).count();
    Sheet sheet =
        faults == 0
            ? new Sheet(Glyph.TICK, Tone.SUCCESS, ifFaultless).say("The check finds no fault.")
            : new Sheet(Glyph.ALERT, Tone.WARNING, "The card has " + Text.count(faults, "fault"));
    Pane list = Pane.column(6);
    for (Finding finding : findings) {
      String limit =
          finding.isFault() && !finding.repairable() ? " A repair cannot mend this." : "";
      list.with(
          Parts.banner(finding.isFault() ? Tone.WARNING : Tone.MUTED, finding.message() + limit));
    }
    return findings.isEmpty() ? sheet : sheet.put(list);
  }
}
