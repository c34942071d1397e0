package org.p15kit.sim.junit;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Parameter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.ReflectionSupport;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;

/** The extension behind {@link TestCard}. */
final class CardResolver implements ParameterResolver {
  private static final Namespace NAMESPACE = Namespace.create(CardResolver.class);

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.isAnnotated(TestCard.class);
  }

  @Override
  public SimulatedCard resolveParameter(ParameterContext parameter, ExtensionContext context) {
    TestCard wanted = parameter.findAnnotation(TestCard.class).orElseThrow();
    Class<?> owner = parameter.getDeclaringExecutable().getDeclaringClass();
    if (parameter.getDeclaringExecutable() instanceof Constructor) {
      // A constructor's context is the class's, which all of its tests share.
      return supply(wanted, owner, context);
    }
    Object key = List.of(context.getUniqueId(), wanted, equalOnesBefore(parameter, wanted));
    return context
        .getStore(NAMESPACE)
        .getOrComputeIfAbsent(key, k -> supply(wanted, owner, context), SimulatedCard.class);
  }

  private static long equalOnesBefore(ParameterContext parameter, TestCard wanted) {
    Parameter[] all = parameter.getDeclaringExecutable().getParameters();
    return Arrays.stream(all, 0, parameter.getIndex())
        .flatMap(other -> AnnotationSupport.findAnnotation(other, TestCard.class).stream())
        .filter(wanted::equals)
        .count();
  }

  /** Returns a new card for a test of a class. */
  static SimulatedCard supply(TestCard wanted, Class<?> owner, ExtensionContext context) {
    if (wanted.setUp() == CardSetUp.class) {
      return make(wanted, owner);
    }
    // A resource's name is relative to the package.
    Object key = List.of(wanted, wanted.image().isEmpty() ? "" : owner.getPackageName());
    return context
        .getRoot()
        .getStore(NAMESPACE)
        .getOrComputeIfAbsent(key, k -> setUp(wanted, make(wanted, owner)), SimulatedCard.class)
        .copy();
  }

  private static SimulatedCard make(TestCard wanted, Class<?> owner) {
    if (wanted.image().isEmpty()) {
      return SimulatedCard.blank(
          CardOptions.defaults()
              .withMemory(wanted.memory())
              .withT0Only(wanted.t0Only())
              .withExtendedLength(wanted.extendedLength())
              .withHmac(wanted.hmac())
              .withStrictness(wanted.strict()));
    }
    try (InputStream resource = owner.getResourceAsStream(wanted.image())) {
      return resource == null
          ? SimulatedCard.copyOf(Path.of(wanted.image()))
          : SimulatedCard.copyOf(resource.readAllBytes());
    } catch (IOException e) {
      throw new ParameterResolutionException(
          "Cannot read the resource or file " + wanted.image() + ": " + e.getMessage(), e);
    }
  }

  private static SimulatedCard setUp(TestCard wanted, SimulatedCard card) {
    try {
      ReflectionSupport.newInstance(wanted.setUp()).setUp(card);
      return card;
    } catch (Exception e) {
      throw new ParameterResolutionException(
          wanted.setUp().getName() + " could not set up the card: " + e, e);
    }
  }
}
