package org.p15kit.tool.batch;

import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.tool.batch.pins.BatchPins;

/** What all readers of one batch share. */
record BatchContext(
    BatchSettings settings,
    DeviceInventory inventory,
    ReservationService reservations,
    BatchPins pins,
    UnknownMarkCheck markCheck) {
  /** Returns how a device's keys are written. The batch has already matched them to the card. */
  PersonaliseOptions writeOptions() {
    PersonaliseOptions options =
        PersonaliseOptions.defaults().withAnySerial(true).withReplace(settings.options.replace());
    String binding = settings.options.deviceBinding();
    return binding == null ? options : options.withDeviceBinding(binding);
  }
}
