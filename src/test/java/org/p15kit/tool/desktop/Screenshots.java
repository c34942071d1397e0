package org.p15kit.tool.desktop;

import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.swing.JRootPane;
import org.assertj.swing.edt.GuiActionRunner;
import org.p15kit.tool.desktop.ui.Theme;

/** Saves each state that the tests pass through, in both themes, to {@code -Dp15kit.pictures}. */
final class Screenshots {
  private static final String FOLDER = System.getProperty("p15kit.pictures");

  private Screenshots() {}

  static void take(Operator operator, String name) {
    if (FOLDER == null) {
      return;
    }
    operator.robot.moveMouse(0, 0);
    for (Theme theme : List.of(Theme.DARK, Theme.LIGHT)) {
      GuiActionRunner.execute(theme::apply);
      operator.robot.waitForIdle();
      BufferedImage image = Operator.onEventThread(() -> paint(operator.window.getRootPane()));
      String file = name + "-" + theme.name().toLowerCase(Locale.ROOT) + ".png";
      try {
        ImageIO.write(
            image, "png", Files.createDirectories(Path.of(FOLDER)).resolve(file).toFile());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static BufferedImage paint(JRootPane root) {
    AffineTransform scale = root.getGraphicsConfiguration().getDefaultTransform();
    var image =
        new BufferedImage(
            (int) (root.getWidth() * scale.getScaleX()),
            (int) (root.getHeight() * scale.getScaleY()),
            BufferedImage.TYPE_INT_RGB);
    Graphics2D g = image.createGraphics();
    g.transform(scale);
    root.paint(g);
    g.dispose();
    return image;
  }
}
