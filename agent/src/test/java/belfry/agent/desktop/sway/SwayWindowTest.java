package belfry.agent.desktop.sway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.common.Text;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SwayWindowTest {
  private static final String TREE =
      """
      {"id": 1, "name": "root", "rect": {"x": 0}, "nodes": [
        {"id": 2, "name": "an output", "nodes": [
          {"id": 3, "name": "a workspace", "focused": false,
           "nodes": [{"id": 4, "name": null, "nodes": [
             {"id": 9, "pid": 90, "app_id": "foot", "name": "make", "window": null,
              "focused": true, "urgent": false, "inhibit_idle": false, "nodes": []}]}],
           "floating_nodes": [
             {"id": 7, "pid": 70, "app_id": null, "name": "film", "window": 4194305,
              "focused": false, "urgent": true, "inhibit_idle": true, "marks": ["a"]}]}]}]}
      """;

  @Test
  void treeGivesItsTiledOrFloatingWindowsOldestFirst() throws IOException {
    assertThat(SwayWindow.allIn(TREE))
        .containsExactly(
            new SwayWindow(7, 4194305, 70, "", "film", false, true),
            new SwayWindow(9, 0, 90, "foot", "make", true, false));
  }

  @Test
  void eventGivesItsOneWindow() throws IOException {
    assertThat(SwayWindow.allIn("{\"change\":\"focus\",\"container\":{\"id\":5,\"pid\":50}}"))
        .extracting(SwayWindow::container)
        .containsExactly(5);
  }

  @Test
  void longTitleIsCutToFitAMessage() throws IOException {
    String json = "{\"pid\":1,\"name\":\"" + "x".repeat(5000) + "\"}";
    assertThat(SwayWindow.allIn(json).get(0).title()).hasSize(Text.MAX_LENGTH);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]", "{\"id\":\"x\"}", "{\"nodes\":5}", "{\"id\":1"})
  void anythingElseIsAnIoError(String json) {
    assertThatThrownBy(() -> SwayWindow.allIn(json)).isInstanceOf(IOException.class);
  }
}
