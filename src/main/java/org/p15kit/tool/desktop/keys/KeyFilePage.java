package org.p15kit.tool.desktop.keys;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import javax.swing.JTextField;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.tool.desktop.model.OpenKeyFile;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;
import org.p15kit.tool.desktop.ui.Widgets;

/** The page of the key file, or a prompt to open one. */
public final class KeyFilePage extends MigPanel {
  private final KeyFileActions actions;
  private final Consumer<List<SymmetricKey>> write;
  private @Nullable OpenKeyFile shown;
  private @Nullable KeyFileView view;

  /** {@code write} personalises a card, with the keys that are selected if there are any. */
  public KeyFilePage(KeyFileActions actions, Consumer<List<SymmetricKey>> write) {
    super(0);
    this.actions = actions;
    this.write = write;
    pad(24, 28);
    actions.model().changed.subscribe(this::refresh);
  }

  /** Returns the search field, if a key file is open. */
  public Optional<JTextField> search() {
    return Optional.ofNullable(view).map(open -> open.search);
  }

  private void refresh() {
    OpenKeyFile file = actions.model().keyFile();
    if (getComponentCount() == 0 || !Objects.equals(file, shown)) {
      shown = file;
      view = file == null ? null : new KeyFileView(file, actions, write);
      clear().grow(view == null ? prompt() : view);
    }
    if (view != null) {
      view.refresh();
    }
  }

  private MigPanel prompt() {
    return Widgets.placeholder(
        SvgIcon.DOCUMENT,
        ThemeColor.ACCENT,
        "Drop a key file here",
        "This is the seed file from your vendor: PSKC, RFC 6031 or CSV, encrypted or not."
            + " If you have none yet, use sample keys.",
        actions.buttons());
  }
}
