package org.p15kit.keys.spool;

import java.util.Arrays;
import java.util.List;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.model.ChallengeFormat;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.UnknownAttribute;
import org.p15kit.keys.model.ValueMac;

/**
 * Writes a key so that an equal one is read back. Every file format loses something of some key.
 */
final class KeyCodec {
  private KeyCodec() {}

  static void write(SymmetricKey key, Fields.Writer out) {
    out.textOrNull(key.id()).textOrNull(key.algorithmName()).textOrNull(key.issuer());
    out.textOrNull(key.profileId()).textOrNull(key.reference()).textOrNull(key.friendlyName());
    out.textOrNull(key.friendlyNameLanguage()).textOrNull(key.suite()).textOrNull(key.userId());
    out.numberOrNull(key.counter()).numberOrNull(key.time());
    out.numberOrNull(key.timeInterval()).numberOrNull(key.timeDrift());
    out.orNull(key.secret(), secret -> write(secret, out));
    out.orNull(
        key.challengeFormat(),
        it -> out.constant(it.encoding()).number(it.min()).number(it.max()).flag(it.checkDigit()));
    out.orNull(
        key.responseFormat(),
        it -> out.constant(it.encoding()).number(it.length()).flag(it.checkDigit()));
    out.orNull(key.valueMac(), it -> out.text(it.algorithm()).text(it.mac()));
    write(key.device(), out);
    write(key.policy(), out);
    write(key.unknownAttributes(), out);
  }

  private static void write(Secret secret, Fields.Writer out) {
    byte[] value = secret.bytes();
    out.bytes(value);
    Arrays.fill(value, (byte) 0);
  }

  private static void write(Device device, Fields.Writer out) {
    out.textOrNull(device.manufacturer()).textOrNull(device.serial()).textOrNull(device.model());
    out.textOrNull(device.issueNumber()).textOrNull(device.binding());
    out.textOrNull(device.moduleId()).textOrNull(device.userId());
    out.timeOrNull(device.start()).timeOrNull(device.expiry());
    write(device.unknownAttributes(), out);
  }

  private static void write(Policy policy, Fields.Writer out) {
    out.timeOrNull(policy.start()).timeOrNull(policy.expiry());
    out.list(policy.usages(), out::constant).list(policy.notUnderstood(), out::text);
    out.numberOrNull(policy.numberOfTransactions());
    out.orNull(policy.pinPolicy(), pin -> write(pin, out));
  }

  private static void write(PinPolicy pin, Fields.Writer out) {
    out.textOrNull(pin.pinKeyId()).constant(pin.mode()).numberOrNull(pin.maxFailedAttempts());
    out.numberOrNull(pin.minLength()).numberOrNull(pin.maxLength());
    out.orNull(pin.encoding(), out::constant);
  }

  private static void write(List<UnknownAttribute> unknown, Fields.Writer out) {
    out.list(unknown, it -> out.constant(it.syntax()).text(it.name()).text(it.value()));
  }

  static SymmetricKey read(Fields.Reader in) {
    SymmetricKey.Builder key = SymmetricKey.builder();
    key.id(in.textOrNull()).algorithmName(in.textOrNull()).issuer(in.textOrNull());
    key.profileId(in.textOrNull()).reference(in.textOrNull()).friendlyName(in.textOrNull());
    key.friendlyNameLanguage(in.textOrNull()).suite(in.textOrNull()).userId(in.textOrNull());
    key.counter(in.numberOrNull()).time(in.numberOrNull());
    key.timeInterval(in.numberOrNull()).timeDrift(in.numberOrNull());
    key.secret(in.flag() ? KeyConventions.take(in.bytes()) : null);
    key.challengeFormat(
        in.flag()
            ? new ChallengeFormat(encoding(in), in.integer(), in.integer(), in.flag())
            : null);
    key.responseFormat(
        in.flag() ? new ResponseFormat(encoding(in), in.integer(), in.flag()) : null);
    key.valueMac(in.flag() ? new ValueMac(in.text(), in.text()) : null);
    return key.device(device(in)).policy(policy(in)).unknownAttributes(unknown(in)).build();
  }

  private static Device device(Fields.Reader in) {
    Device.Builder device = Device.builder();
    device.manufacturer(in.textOrNull()).serial(in.textOrNull()).model(in.textOrNull());
    device.issueNumber(in.textOrNull()).binding(in.textOrNull());
    device.moduleId(in.textOrNull()).userId(in.textOrNull());
    device.start(in.timeOrNull()).expiry(in.timeOrNull());
    return device.unknownAttributes(unknown(in)).build();
  }

  private static Policy policy(Fields.Reader in) {
    Policy.Builder policy = Policy.builder().start(in.timeOrNull()).expiry(in.timeOrNull());
    policy.usages(in.list(() -> in.constant(KeyUsage.values()))).notUnderstood(in.list(in::text));
    policy.numberOfTransactions(in.numberOrNull());
    return policy.pinPolicy(in.flag() ? pinPolicy(in) : null).build();
  }

  private static PinPolicy pinPolicy(Fields.Reader in) {
    PinPolicy.Builder pin = PinPolicy.builder().pinKeyId(in.textOrNull());
    pin.mode(in.constant(PinPolicy.Mode.values())).maxFailedAttempts(in.integerOrNull());
    pin.minLength(in.integerOrNull()).maxLength(in.integerOrNull());
    return pin.encoding(in.flag() ? encoding(in) : null).build();
  }

  private static List<UnknownAttribute> unknown(Fields.Reader in) {
    return in.list(
        () ->
            new UnknownAttribute(
                in.constant(UnknownAttribute.Syntax.values()), in.text(), in.text()));
  }

  private static Encoding encoding(Fields.Reader in) {
    return in.constant(Encoding.values());
  }
}
