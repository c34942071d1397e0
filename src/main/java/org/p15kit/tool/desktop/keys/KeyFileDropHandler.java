package org.p15kit.tool.desktop.keys;

import java.awt.datatransfer.DataFlavor;
import java.awt.datatransfer.UnsupportedFlavorException;
import java.io.File;
import java.io.IOException;
import java.util.List;
import javax.swing.TransferHandler;
import org.p15kit.tool.desktop.ui.Sheet;

/** Opens a key file that is dropped on the window. */
public final class KeyFileDropHandler extends TransferHandler {
  private final KeyFileActions actions;

  public KeyFileDropHandler(KeyFileActions actions) {
    this.actions = actions;
  }

  @Override
  public boolean canImport(TransferSupport drop) {
    if (drop.isDrop() && (drop.getSourceDropActions() & COPY) != 0) {
      // After a move, the file manager would delete the file.
      drop.setDropAction(COPY);
    }
    return actions.canOpen()
        && drop.isDataFlavorSupported(DataFlavor.javaFileListFlavor)
        && (!drop.isDrop() || drop.getDropAction() == COPY);
  }

  @Override
  public boolean importData(TransferSupport drop) {
    if (!canImport(drop)) {
      return false;
    }
    try {
      Object data = drop.getTransferable().getTransferData(DataFlavor.javaFileListFlavor);
      if (data instanceof List<?> files && files.size() == 1 && files.get(0) instanceof File file) {
        actions.open(file.toPath());
        return true;
      }
      actions
          .sheets()
          .showMessage(Sheet.failure("Nothing was opened", "Drop one key file at a time."));
      return false;
    } catch (UnsupportedFlavorException | IOException gone) {
      return false;
    }
  }
}
