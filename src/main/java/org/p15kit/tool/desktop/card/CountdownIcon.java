package org.p15kit.tool.desktop.card;

import com.formdev.flatlaf.icons.FlatAbstractIcon;
import java.awt.BasicStroke;
import java.awt.Component;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Arc2D;
import org.p15kit.tool.desktop.ui.ThemeColor;

/** A ring that empties as a code's time runs out. */
final class CountdownIcon extends FlatAbstractIcon {
  private static final double NEARLY_OVER = 1 / 6.0;

  private final double fractionLeft;

  CountdownIcon(double fractionLeft) {
    super(20, 20, null);
    this.fractionLeft = fractionLeft;
  }

  @Override
  protected void paintIcon(Component owner, Graphics2D g) {
    var ring = new Arc2D.Double(1.5, 1.5, 17, 17, 90, 360, Arc2D.OPEN);
    g.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    g.setStroke(new BasicStroke(3, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    g.setColor(ThemeColor.BORDER.color());
    g.draw(ring);
    if (fractionLeft > 0) {
      ring.setAngleExtent(360 * fractionLeft);
      g.setColor((fractionLeft < NEARLY_OVER ? ThemeColor.WARNING : ThemeColor.ACCENT).color());
      g.draw(ring);
    }
  }
}
