package org.p15kit.tool.desktop.card;

import javax.swing.JButton;
import javax.swing.JCheckBox;
import org.p15kit.tool.desktop.model.Simulator;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.SvgIcon;

/** The controls that insert and remove a simulated card. */
public final class SimulatorControls {
  private SimulatorControls() {}

  public static MigPanel buttons(Simulator simulator, boolean hasCard) {
    JButton move =
        hasCard
            ? Buttons.quiet("Take out", SvgIcon.EJECT, simulator::pull)
            : Buttons.quiet("Put back", SvgIcon.INSERT, simulator::reinsert);
    move.setName("move " + simulator.name());
    JButton blank = Buttons.quiet("New blank card", SvgIcon.PLUS, simulator::insertBlank);
    blank.setName("blank " + simulator.name());
    return MigPanel.row(0, move, blank);
  }

  /** Returns the box that has the card pulled during the next write. */
  public static JCheckBox pullCheckBox(Simulator simulator) {
    JCheckBox box = Buttons.check("Pull it out in mid-write");
    box.setName("pull " + simulator.name());
    box.setSelected(simulator.pullsInMidWrite());
    box.addActionListener(event -> simulator.pullInMidWrite(box.isSelected()));
    return box;
  }
}
