package org.p15kit.tool.desktop.ui;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.FontMetrics;
import org.assertj.swing.edt.GuiActionRunner;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Needs the system's fonts. */
@Tag("external")
class PlainLabelTest {
  @Test
  void noCharacterIsCutOffAtAnyWidth() {
    String text = "Insert it again and repeat the step to finish.";
    GuiActionRunner.execute(
        () -> {
          PlainLabel label = PlainLabel.body(text).wrap();
          FontMetrics metrics = label.getFontMetrics(label.getFont());
          for (int width = metrics.stringWidth("Insert it");
              width <= metrics.stringWidth(text);
              width++) {
            label.setSize(width, 0);
            assertThat(label.lines())
                .allMatch(line -> !line.isEmpty() && metrics.stringWidth(line) <= label.getWidth());
            assertThat(String.join(" ", label.lines())).isEqualTo(text);
          }
        });
  }
}
