package org.p15kit.tool.desktop.ui;

import java.awt.Component;
import java.awt.Container;
import java.util.stream.Stream;

/** Searches in a tree of components. */
public final class ComponentTree {
  private ComponentTree() {}

  /** Returns the component and its descendants, depth first, without what is hidden. */
  public static Stream<Component> visible(Component root) {
    Component[] children = root instanceof Container c ? c.getComponents() : new Component[0];
    return Stream.concat(
        Stream.of(root),
        Stream.of(children).filter(Component::isVisible).flatMap(ComponentTree::visible));
  }
}
