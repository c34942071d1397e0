package org.p15kit.tool.desktop.card;

import com.formdev.flatlaf.ui.FlatUIUtils;
import com.formdev.flatlaf.util.UIScale;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.geom.Area;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RoundRectangle2D;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.swing.JComponent;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.model.Space;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.ThemeColor;
import org.p15kit.tool.desktop.ui.Widgets;

/** A picture of one file on the card: each object where it lies, and the free space between. */
final class SpaceUsageBar extends JComponent {
  private final List<Space.Area> areas;

  private SpaceUsageBar(List<Space.Area> areas) {
    this.areas = areas;
    setPreferredSize(UIScale.scale(new Dimension(100, 8)));
  }

  static MigPanel section(@Nullable Space space) {
    MigPanel section = Widgets.section("Space");
    if (space == null) {
      return section.with(PlainLabel.muted("This card keeps no account of its space.").wrap());
    }
    section.with(
        PlainLabel.body("%,d bytes used, %,d free".formatted(space.usedBytes(), space.freeBytes()))
            .named("space"));
    Map<String, List<Space.Area>> files =
        space.areas().stream()
            .collect(
                Collectors.groupingBy(Space.Area::file, LinkedHashMap::new, Collectors.toList()));
    files.forEach(
        (file, areas) -> {
          MigPanel legend =
              MigPanel.row(8)
                  .grow(PlainLabel.caption("File " + file))
                  .with(PlainLabel.caption("%,d free".formatted(new Space(areas).freeBytes())));
          legend.setVisible(files.size() > 1);
          section.with(MigPanel.column(4, new SpaceUsageBar(areas), legend));
        });
    return section;
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    Graphics2D g = (Graphics2D) graphics.create();
    FlatUIUtils.setRenderingHints(g);
    var track =
        new RoundRectangle2D.Double(0, 0, getWidth(), getHeight(), getHeight(), getHeight());
    g.setColor(ThemeColor.BORDER.color());
    g.fill(track);
    double perByte = getWidth() / Math.max(1.0, areas.stream().mapToInt(Space.Area::length).sum());
    var used = new Area();
    double x = 0;
    for (Space.Area area : areas) {
      double width = area.length() * perByte;
      if (area.owner() != null) {
        // Leave a gap of one pixel after each object that is wide enough.
        double shown = width > 4 ? width - 1 : Math.max(width, 2);
        used.add(new Area(new Rectangle2D.Double(x, 0, shown, getHeight())));
      }
      x += width;
    }
    used.intersect(new Area(track));
    g.setColor(ThemeColor.ACCENT.color());
    g.fill(used);
    g.dispose();
  }
}
