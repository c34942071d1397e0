package org.p15kit.pkcs15.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.AbstractList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.model.KeyIds;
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
    List<KeySelection> batch = forEachDevice(file, options);
    assertThat(batch).isNotEmpty();
    for (KeySelection device : batch) {
      assertThat(forToken(file, options, device.serial())).isEqualTo(device);
    }
  }

  @Test
  void keysWithoutAnIdAreNamedByTheirDeviceOrPosition() throws RefusedException {
    assertThat(forEachDevice(file, ALL))
        .map(KeySelection::ids)
        .containsExactly(List.of("otp", "own"), List.of("otp"), List.of("C"), List.of("1", "2"));
  }

  @Test
  void aPinKeyThatWasNotChosenComesAlongButIsNotWritten() throws RefusedException {
    List<KeySelection> batch = forEachDevice(file, ALL.withKeys(List.of("otp")));
    assertThat(batch).map(KeySelection::ids).containsExactly(List.of("otp"), List.of("otp"));
    assertThat(batch)
        .map(KeySelection::pinKeys)
        .containsExactly(List.of(file.get(3)), List.of(file.get(2)));
  }

  @Test
  void keysOfNoDeviceShareOneTokenButGetACardEachInABatch() throws RefusedException {
    List<SymmetricKey> mixed =
        List.of(key(null, null, null), key("A", null, null), key("A", null, null));
    assertThat(forToken(mixed, ALL, null).ids()).containsExactly("1", "2", "3");
    assertThat(forEachDevice(mixed, ALL)).map(KeySelection::serial).containsExactly(null, "A");
  }

  @Test
  void whatTheFileLacksIsRefusedAlike() {
    for (PersonaliseOptions options :
        List.of(ALL.withDevice("E"), ALL.withDevice("B").withKeys(List.of("otp", "own")))) {
      String message =
          options.keys().isEmpty()
              ? "The package has no such keys for device \"E\". It names \"A\", \"B\", \"C\", ...."
              : "The package has no key \"own\" for device \"B\".";
      assertThatThrownBy(() -> forToken(file, options, null)).hasMessage(message);
      assertThatThrownBy(() -> forEachDevice(file, options)).hasMessage(message);
    }
  }

  @Test
  void aBatchNamesKeysAsTheLibraryDoes() throws RefusedException {
    List<SymmetricKey> unnamed =
        List.of(
            key("A", null, null), key(null, "", null), key(null, "x", null), key(null, null, null));
    assertThat(forEachDevice(unnamed, ALL))
        .flatMap(KeySelection::keys)
        .isEqualTo(KeyIds.assign(unnamed));
  }

  @ParameterizedTest
  @ValueSource(strings = {"A", "B", "C", "D"})
  void aSelectionIsMadeAgainFromItsOwnPackage(String serial) throws RefusedException {
    KeySelection first = forToken(file, ALL, serial);
    assertThat(forToken(first.withPinKeys(), ALL.withKeys(first.ids()), null)).isEqualTo(first);
  }

  @Test
  void serialsThatDifferInCaseAreTwoDevices() {
    DeviceIndex index =
        new DeviceIndex(List.of(key("ab", "1", null), key("AB", "1", null), key("cd", "1", null)));
    assertThat(index.serials()).containsExactly("ab", "AB", "cd");
    assertThat(Stream.of("ab", "AB", "CD", "EF").map(index::spelling))
        .containsExactly("ab", "AB", "cd", "EF");
  }

  @Test
  void aDeviceCostsTheSameInAPackageOfAnySize() throws RefusedException {
    assertThat(keysReadForOneDevice(5_000)).isEqualTo(keysReadForOneDevice(5));
  }

  private static int keysReadForOneDevice(int devices) throws RefusedException {
    int[] reads = {0};
    List<SymmetricKey> keys =
        new AbstractList<>() {
          @Override
          public SymmetricKey get(int at) {
            reads[0]++;
            return at == devices ? key(null, "pin", null) : key("D" + at, "otp", "pin");
          }

          @Override
          public int size() {
            return devices + 1;
          }
        };
    KeyChoice choice = new KeyChoice(new DeviceIndex(keys), ALL);
    reads[0] = 0;
    assertThat(choice.forToken("D" + (devices - 1), keys::get).withPinKeys()).hasSize(2);
    return reads[0];
  }

  private static KeySelection forToken(
      List<SymmetricKey> keys, PersonaliseOptions options, String serial) throws RefusedException {
    return new KeyChoice(new DeviceIndex(keys), options).forToken(serial, keys::get);
  }

  private static List<KeySelection> forEachDevice(
      List<SymmetricKey> keys, PersonaliseOptions options) throws RefusedException {
    KeyChoice choice = new KeyChoice(new DeviceIndex(keys), options);
    return choice.eachDevice().stream().mapToObj(at -> choice.forDevice(at, keys::get)).toList();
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
