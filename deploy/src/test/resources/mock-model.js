// A model for Claude Code and Codex, on loopback. A prompt holds DO_ and the name of a step. The model
// takes that step once, and then ends the turn.
const http = require("node:http");

const options = ["A", "B"].map((label) => ({ label, description: label }));
const question = { question: "Which?", header: "Pick", options };

const TOOL_CALLS = {
  claude: {
    touch: ["Bash", { command: "touch made" }],
    ask: ["AskUserQuestion", { questions: [{ ...question, multiSelect: false }] }],
    serve: ["Bash", { command: "sleep 600", run_in_background: true }],
    nest: ["Bash", { command: "claude -p DO_fail" }],
  },
  codex: {
    touch: ["exec_command", { cmd: "touch made", sandbox_permissions: "require_escalated" }],
    ask: ["request_user_input", { questions: [{ ...question, id: "q" }] }],
    serve: ["exec_command", { cmd: "sleep 600", yield_time_ms: 250 }],
  },
};

function answerClaude(send, id, call) {
  const usage = { input_tokens: 1, output_tokens: 1 };
  const block = call
    ? { type: "tool_use", id, name: call[0], input: {} }
    : { type: "text", text: "" };
  const delta = call
    ? { type: "input_json_delta", partial_json: JSON.stringify(call[1]) }
    : { type: "text_delta", text: "ok" };
  send("message_start", { message: { id, role: "assistant", model: "mock", content: [], usage } });
  send("content_block_start", { index: 0, content_block: block });
  send("content_block_delta", { index: 0, delta });
  send("content_block_stop", { index: 0 });
  send("message_delta", { delta: { stop_reason: call ? "tool_use" : "end_turn" }, usage });
  send("message_stop", {});
}

function answerCodex(send, id, call) {
  const item = call
    ? { type: "function_call", call_id: id, name: call[0], arguments: JSON.stringify(call[1]) }
    : { type: "message", role: "assistant", id, content: [{ type: "output_text", text: "ok" }] };
  send("response.created", { response: { id } });
  send("response.output_item.done", { item });
  send("response.completed", { response: { id } });
}

// A request with no tools is one of the program's own, as for a title. After an interrupt, one message
// holds both the tool's result and the next prompt.
function nextStep({ messages, input, tools }) {
  if (!tools?.length) return undefined;
  const sent = (messages ?? input).filter((it) => it.role === "user" || /_output$/.test(it.type));
  const marks = [...JSON.stringify(sent).matchAll(/"tool_result"|_call_output"|DO_(\w+)/g)];
  return marks.at(-1)?.[1];
}

let replies = 0;
http
  .createServer(async (request, response) => {
    const program = { "/v1/messages": "claude", "/v1/responses": "codex" }[
      request.url.split("?")[0]
    ];
    if (!program) return response.writeHead(404).end();
    const chunks = [];
    for await (const chunk of request) chunks.push(chunk);
    const step = nextStep(JSON.parse(Buffer.concat(chunks)));
    if (step === "fail") {
      return response
        .writeHead(400)
        .end('{"error":{"type":"invalid_request_error","message":"no"}}');
    }
    response.writeHead(200, { "content-type": "text/event-stream" });
    const send = (type, data) =>
      response.write(`event: ${type}\ndata: ${JSON.stringify({ type, ...data })}\n\n`);
    const answer = program === "claude" ? answerClaude : answerCodex;
    answer(send, `id${++replies}`, TOOL_CALLS[program][step]);
    response.end();
  })
  .listen(8080, "127.0.0.1", () => console.log("listening"));
