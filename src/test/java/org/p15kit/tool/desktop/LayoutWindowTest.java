package org.p15kit.tool.desktop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.formdev.flatlaf.extras.FlatSVGIcon;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.Point;
import java.awt.Rectangle;
import java.util.List;
import javax.swing.JButton;
import javax.swing.JLabel;
import org.assertj.swing.edt.GuiActionRunner;
import org.junit.jupiter.api.Test;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SvgIcon;

class LayoutWindowTest extends WindowTestBase {
  @Test
  void everyIconHasItsFile() {
    GuiActionRunner.execute(
        () ->
            assertThat(SvgIcon.values()).allMatch(name -> ((FlatSVGIcon) name.icon()).hasFound()));
    assertThat(operator.window.getIconImages()).isNotEmpty();
  }

  @Test
  void longTextWrapsAndScrollsWhileTheButtonsStayInView() {
    String words = "A sentence that goes on and on. ".repeat(40).strip();
    String oneWord = "0123456789".repeat(40);
    GuiActionRunner.execute(
        () -> {
          Sheet sheet = new Sheet(SvgIcon.INFO, "A long title, ".repeat(6));
          operator
              .window
              .files
              .sheets()
              .showMessage(sheet.addText(oneWord).addWarnings(List.of(words, "Short")));
        });
    operator.picture("long-text");
    int oneLine = operator.query(JLabel.class, "Short.", Component::getHeight);

    assertThat(operator.query(JLabel.class, words, Component::getHeight))
        .isGreaterThan(9 * oneLine);
    assertThat(operator.query(JLabel.class, oneWord, Component::getHeight)).isGreaterThan(oneLine);
    Dimension close = operator.query(JButton.class, "Close", b -> b.getVisibleRect().getSize());
    assertThat(close)
        .isEqualTo(operator.query(JButton.class, "Close", Component::getPreferredSize));
  }

  @Test
  void tilesAreEquallyWideAndTwoToARow() {
    operator.menu("Use sample keys").press("Issue a batch");
    for (int i = 0; i < 3; i++) {
      operator.press("Add a simulated card");
    }
    operator.press("Start").press("Start anyway").reads("done", "3").picture("batch-three-readers");

    Point first = tileText(1).getLocation();
    assertThat(tileText(2).y).isEqualTo(first.y);
    assertThat(tileText(3).x).isEqualTo(first.x);
    assertThat(tileText(3).width).isCloseTo(tileText(2).width, within(1));
  }

  private Rectangle tileText(int simulator) {
    return operator.query(
        JLabel.class,
        "state Simulator " + simulator,
        label -> new Rectangle(label.getLocationOnScreen(), label.getSize()));
  }
}
