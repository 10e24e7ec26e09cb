package belfry.soundd.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExcerptTest {
  @ParameterizedTest
  @CsvSource({
    "'',0,60,0,25",
    "'',50,60,50,10",
    "'',900,60,50,10",
    "'',-1,60,0,25",
    "' PC5',25,11,0,11",
    "x,25,0,0,0"
  })
  void pageIsKeptWithinWhatMatches(String search, int asked, int matching, int first, int rows) {
    Excerpt<String> excerpt =
        Excerpt.of(
            IntStream.range(0, 60).mapToObj(i -> "pc" + i).toList(),
            new Excerpt.Query(search, "", asked),
            name -> name,
            name -> name);
    assertThat(List.of(excerpt.matching(), excerpt.first(), excerpt.rows().size()))
        .containsExactly(matching, first, rows);
  }
}
