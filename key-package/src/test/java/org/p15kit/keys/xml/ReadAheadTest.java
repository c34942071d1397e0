package org.p15kit.keys.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.function.IOConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.testing.Samples;
import org.p15kit.keys.xml.tree.ReadAhead;
import org.p15kit.keys.xml.tree.XmlElement;
import org.p15kit.keys.xml.tree.XmlInput;

/** The second thread changes nothing that a caller can see. */
@Timeout(120)
class ReadAheadTest {
  private static final int COUNT = 100_000;
  private static final String UNCLOSED =
      IntStream.range(0, COUNT)
          .mapToObj(i -> "<a>" + i + "</a>\n")
          .collect(Collectors.joining("", "<root>", ""));
  private static final ByteSource WHOLE = source(UNCLOSED + "</root>");

  private final Thread caller = Thread.currentThread();
  private final CompletableFuture<Thread> parser = new CompletableFuture<>();

  /** Every start tag that the parser met. Read it only while the parser is paused or has ended. */
  private final List<XmlElement> parsed = new ArrayList<>();

  @AfterEach
  void theSecondThreadRanAndHasEnded() {
    assertThat(parser).isCompletedWithValueMatching(thread -> !thread.isAlive());
  }

  @Test
  void childrenComeInOrderOnTheCallersThread() throws IOException {
    AtomicInteger next = new AtomicInteger();
    read(
        WHOLE,
        child -> {
          assertThat(Thread.currentThread()).isSameAs(caller);
          assertThat(child.text()).isEqualTo("" + next.getAndIncrement());
          assertThat(child.line()).isEqualTo(next.get());
        });
    assertThat(next).hasValue(COUNT);
  }

  @Test
  void badXmlIsReportedAfterTheChildrenBeforeIt() {
    List<XmlElement> handled = new ArrayList<>();
    ByteSource damaged = source(UNCLOSED + "<a><b>secret</b></c>");
    assertThat(Samples.refused(Reason.MALFORMED, () -> read(damaged, handled::add)))
        .contains("line " + (COUNT + 1));
    assertThat(handled).hasSize(COUNT);
    assertThat(parsed.get(COUNT).children()).singleElement().matches(b -> b.text() == null);
  }

  @Test
  void aFailureOfTheHandlerComesBeforeLaterBadXml() {
    IOException failure = new IOException();
    IOConsumer<XmlElement> failsAtTheLast =
        child -> {
          if (child.line() == COUNT) {
            throw failure;
          }
        };
    assertThatThrownBy(() -> read(source(UNCLOSED + "<<"), failsAtTheLast)).isSameAs(failure);
  }

  @Test
  void anErrorOnTheSecondThreadReachesTheCaller() {
    Error failure = new OutOfMemoryError();
    InputStream failing =
        new InputStream() {
          @Override
          public int read() {
            throw failure;
          }
        };
    InputStream start = new ByteArrayInputStream(UNCLOSED.getBytes(UTF_8));
    ByteSource source =
        new ByteSource("input", WHOLE.size(), () -> new SequenceInputStream(start, failing));
    assertThatThrownBy(() -> read(source, child -> {})).isSameAs(failure);
  }

  @Test
  void theParserWaitsForASlowHandlerAndWhatItReadIsWipedOnFailure() {
    IllegalStateException cancelled = new IllegalStateException();
    IOConsumer<XmlElement> slow =
        child -> {
          while (parser.join().getState() != Thread.State.WAITING) {
            Thread.onSpinWait();
          }
          throw cancelled;
        };
    assertThatThrownBy(() -> read(WHOLE, slow)).isSameAs(cancelled);
    assertThat(parsed).hasSizeBetween(1000, COUNT / 2).allMatch(child -> child.text() == null);
  }

  @Test
  void anInterruptStopsTheReadAndStaysSet() {
    IOConsumer<XmlElement> interrupts =
        child -> {
          parser.join();
          caller.interrupt();
        };
    Samples.refused(Reason.FILE_ACCESS, () -> read(WHOLE, interrupts));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(parsed).hasSizeLessThan(COUNT);
  }

  private void read(ByteSource source, IOConsumer<XmlElement> handler) throws IOException {
    Predicate<XmlElement> neverStop =
        tag -> {
          parsed.add(tag);
          if (Thread.currentThread() != caller) {
            parser.complete(Thread.currentThread());
          }
          return false;
        };
    try (XmlInput input = new XmlInput(new ReadPass(source, Credentials.none(), key -> {}))) {
      input.root();
      ReadAhead.forEachChild(input, neverStop, handler);
    }
  }

  private static ByteSource source(String xml) {
    return ByteSource.of("input", xml.getBytes(UTF_8));
  }
}
