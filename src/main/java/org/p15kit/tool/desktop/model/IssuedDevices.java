package org.p15kit.tool.desktop.model;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The devices of a key file that this window has begun to put on cards. Thread-safe. */
public final class IssuedDevices {
  private final Set<String> singleCards = ConcurrentHashMap.newKeySet();
  private final Set<String> recorded = ConcurrentHashMap.newKeySet();

  /** Notes a device that was personalised outside a batch. */
  public void addSingleCard(String device) {
    singleCards.add(device);
  }

  public void addRecorded(String device) {
    recorded.add(device);
  }

  public boolean contains(String device) {
    return singleCards.contains(device) || recorded.contains(device);
  }

  /** Returns the devices that no ledger knows of, and that a batch must therefore leave out. */
  public Set<String> unrecorded() {
    Set<String> devices = new HashSet<>(singleCards);
    devices.removeAll(recorded);
    return devices;
  }
}
