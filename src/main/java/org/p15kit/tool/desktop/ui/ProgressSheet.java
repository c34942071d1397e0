package org.p15kit.tool.desktop.ui;

import javax.swing.JProgressBar;

/** Shows that work is under way, and how far it has come where that is known. */
final class ProgressSheet extends Sheet {
  private static final int STEPS = 1000;

  private final JProgressBar bar = new JProgressBar(0, STEPS);
  private final PlainLabel detail;

  ProgressSheet(SvgIcon icon, String title, String text) {
    super(icon, title);
    detail = PlainLabel.muted(text).wrap();
    bar.setIndeterminate(true);
    addContent(bar, detail);
    // Work in progress cannot be cancelled, so the row of buttons is hidden.
    accept.getParent().setVisible(false);
  }

  void setProgress(double fraction, String text) {
    bar.setIndeterminate(false);
    bar.setValue((int) (fraction * STEPS));
    detail.setText(text);
  }
}
