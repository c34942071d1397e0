package org.p15kit.sim.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;
import org.p15kit.sim.Tear;

/**
 * Runs a test once for each {@link Tear} of a job, in place of {@code Test}. The first parameter
 * with {@link TestCard} gets its card as that tear left it.
 *
 * <pre>
 * &#64;EveryTear(of = DeleteFirstKey.class)
 * void theOtherKeyStillWorks(&#64;TestCard(setUp = TwoKeys.class) SimulatedCard card) {
 *   ...
 * }
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@TestTemplate
@ExtendWith(TearRunner.class)
@SuppressWarnings("exports") // JUnit is optional, so the module does not pass it on.
public @interface EveryTear {
  /** The job, which needs a constructor without parameters. It must write the same on each run. */
  Class<? extends Tear.Job> of();

  /** The most tears to run. If there are more, they are sampled, the same ones on each run. */
  int atMost() default Integer.MAX_VALUE;
}
