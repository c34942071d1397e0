package org.p15kit.sim.junit;

import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.ReflectionSupport;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.SimulatedReader;
import org.p15kit.sim.Tear;

/** The extension behind {@link EveryTear}. */
final class TearRunner implements TestTemplateInvocationContextProvider {
  private static final long SEED = 7816;

  @Override
  public boolean supportsTestTemplate(ExtensionContext context) {
    return AnnotationSupport.isAnnotated(context.getTestMethod(), EveryTear.class);
  }

  @Override
  public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(
      ExtensionContext context) {
    Method test = context.getRequiredTestMethod();
    EveryTear wanted = test.getAnnotation(EveryTear.class);
    Parameter[] parameters = test.getParameters();
    for (int index = 0; index < parameters.length; index++) {
      var card = AnnotationSupport.findAnnotation(parameters[index], TestCard.class);
      if (card.isPresent()) {
        return runs(
            wanted, CardResolver.supply(card.get(), test.getDeclaringClass(), context), index);
      }
    }
    throw new ExtensionConfigurationException(test.getName() + " needs a @TestCard parameter");
  }

  private static Stream<TestTemplateInvocationContext> runs(
      EveryTear wanted, SimulatedCard card, int parameter) {
    List<Tear> tears;
    try {
      tears = new ArrayList<>(Tear.allOf(card, ReflectionSupport.newInstance(wanted.of())));
    } catch (Exception e) {
      throw new ExtensionConfigurationException(
          wanted.of().getName() + " fails without any tear: " + e, e);
    }
    if (tears.isEmpty()) {
      throw new ExtensionConfigurationException(wanted.of().getName() + " writes nothing");
    }
    if (tears.size() > wanted.atMost()) {
      Collections.shuffle(tears, new Random(SEED));
    }
    return tears.stream().limit(wanted.atMost()).map(tear -> new Run(wanted, tear, parameter));
  }

  private record Run(EveryTear wanted, Tear tear, int parameter)
      implements TestTemplateInvocationContext, InvocationInterceptor {
    @Override
    public String getDisplayName(int index) {
      return tear.toString();
    }

    @Override
    public List<Extension> getAdditionalExtensions() {
      return List.of(this);
    }

    @Override
    public void interceptTestTemplateMethod(
        Invocation<Void> test, ReflectiveInvocationContext<Method> call, ExtensionContext context)
        throws Throwable {
      SimulatedCard card = (SimulatedCard) call.getArguments().get(parameter);
      SimulatedReader reader = card.terminal();
      card.resetCounts();
      card.faults().tear(tear);
      try {
        ReflectionSupport.newInstance(wanted.of()).run(card);
      } catch (Exception failure) {
        if (reader.isCardPresent() && card.counts().writes() < tear.write()) {
          throw failure;
        }
      }
      if (card.counts().writes() < tear.write()) {
        throw new AssertionError(
            wanted.of().getName() + " made fewer writes than on its first run");
      }
      card.resetCounts();
      test.proceed();
    }
  }
}
