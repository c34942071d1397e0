package org.p15kit.tool.desktop.keys;

import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.model.OpenKeyFile;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.Widgets;

/** The page of the key file, or a prompt to open one. */
public final class KeyFilePage extends MigPanel {
  private @Nullable KeyFileView view;

  /** {@code write} personalises a card, given the positions of any selected keys. */
  public KeyFilePage(KeyFileActions actions, Consumer<int[]> write) {
    super(0);
    pad(24, 28);
    DesktopModel model = actions.model();
    model.changed.watch(
        model::keyFile,
        () -> {
          OpenKeyFile file = model.keyFile();
          view = file == null ? null : new KeyFileView(file, actions, write);
          clear().grow(view == null ? prompt(actions) : view);
        });
    model.changed.subscribe(() -> Optional.ofNullable(view).ifPresent(KeyFileView::refresh));
  }

  private static MigPanel prompt(KeyFileActions actions) {
    return Widgets.placeholder(
        SvgIcon.DOCUMENT,
        "Drop a key file here",
        "This is the seed file from your vendor: PSKC, RFC 6031 or CSV, encrypted or not."
            + " If you have none yet, use sample keys.",
        actions.buttons());
  }
}
