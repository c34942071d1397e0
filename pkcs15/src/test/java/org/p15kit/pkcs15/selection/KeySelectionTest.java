package org.p15kit.pkcs15.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.RefusedException;

class KeySelectionTest {
  private static final PersonaliseOptions ALL = PersonaliseOptions.defaults();

  private final List<SymmetricKey> file =
      List.of(
          key("A", "otp", "own"),
          key("B", "otp", "shared"),
          key(null, "shared", null),
          key("A", "own", null),
          key("C", null, null),
          key("D", null, null),
          key("D", null, null));

  @ParameterizedTest
  @ValueSource(strings = {"", "otp", "C", "2"})
  void aBatchGivesEachDeviceWhatOneTokenWouldGet(String id) throws RefusedException {
    PersonaliseOptions options = id.isEmpty() ? ALL : ALL.withKeys(List.of(id));
    List<KeySelection> batch = KeySelection.forEachDevice(file, options);
    assertThat(batch).isNotEmpty();
    for (KeySelection device : batch) {
      assertThat(KeySelection.forToken(file, options, device.serial())).isEqualTo(device);
    }
  }

  @Test
  void keysWithoutAnIdAreNamedByTheirDeviceOrPosition() throws RefusedException {
    assertThat(KeySelection.forEachDevice(file, ALL))
        .map(KeySelection::ids)
        .containsExactly(List.of("otp", "own"), List.of("otp"), List.of("C"), List.of("1", "2"));
  }

  @Test
  void aPinKeyThatWasNotChosenComesAlongButIsNotWritten() throws RefusedException {
    List<KeySelection> batch = KeySelection.forEachDevice(file, ALL.withKeys(List.of("otp")));
    assertThat(batch).map(KeySelection::ids).containsExactly(List.of("otp"), List.of("otp"));
    assertThat(batch)
        .map(KeySelection::pinKeys)
        .containsExactly(List.of(file.get(3)), List.of(file.get(2)));
  }

  @Test
  void keysOfNoDeviceShareOneTokenButGetACardEachInABatch() throws RefusedException {
    List<SymmetricKey> mixed =
        List.of(key(null, null, null), key("A", null, null), key("A", null, null));
    assertThat(KeySelection.forToken(mixed, ALL, null).ids()).containsExactly("1", "2", "3");
    assertThat(KeySelection.forEachDevice(mixed, ALL))
        .map(KeySelection::serial)
        .containsExactly(null, "A");
  }

  @Test
  void whatTheFileLacksIsRefusedAlike() {
    for (PersonaliseOptions options :
        List.of(ALL.withDevice("E"), ALL.withDevice("B").withKeys(List.of("otp", "own")))) {
      String message =
          options.keys().isEmpty()
              ? "The package has no such keys for device \"E\". It names \"A\", \"B\", \"C\", ...."
              : "The package has no key \"own\" for device \"B\".";
      assertThatThrownBy(() -> KeySelection.forToken(file, options, null)).hasMessage(message);
      assertThatThrownBy(() -> KeySelection.forEachDevice(file, options)).hasMessage(message);
    }
  }

  private static SymmetricKey key(String serial, String id, String pinKeyId) {
    PinPolicy pin = pinKeyId == null ? null : PinPolicy.builder().pinKeyId(pinKeyId).build();
    return SymmetricKey.builder()
        .id(id)
        .device(Device.builder().serial(serial).build())
        .policy(Policy.builder().pinPolicy(pin).build())
        .build();
  }
}
