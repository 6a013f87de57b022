#include "e2e/browser.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <stdexcept>
#include <vector>

#include "base/text.hpp"

namespace regate {
namespace {

std::string devtools_string(const std::string& text) {
  return '"' +
         replace_all(replace_all(replace_all(text, "\\", "\\\\"), "\"", "\\\""), "\n", "\\n") + '"';
}

// A string without escapes, which is all that is asked of the browser.
std::string devtools_field(const std::string& message, const std::string& key) {
  const std::string opening = "\"" + key + "\":\"";
  const std::size_t found = message.find(opening);
  if (found == std::string::npos) throw std::runtime_error("no " + key + " in " + message);
  const std::size_t begin = found + opening.size();
  return message.substr(begin, message.find('"', begin) - begin);
}

}  // namespace

Browser::Browser() {
  std::vector<std::string> command = {"chromium",
                                      "--headless",
                                      "--disable-gpu",
                                      "--disable-quic",
                                      "--no-first-run",
                                      "--disable-background-networking",
                                      "--disable-component-update",
                                      "--disable-sync",
                                      "--disable-dev-shm-usage",
                                      "--remote-debugging-pipe",
                                      "--user-data-dir=" + profile_.file("profile")};
  if (geteuid() == 0) command.emplace_back("--no-sandbox");  // It will not start as root otherwise.
  std::vector<char*> words;
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);
  const std::string log_path = profile_.file("log");

  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    throw std::runtime_error("cannot make a channel to the browser");
  process_ = fork();
  if (process_ == 0) {
    setpgid(0, 0);
    const int log = ::open(log_path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    dup2(log, STDOUT_FILENO);
    dup2(log, STDERR_FILENO);
    // Chromium reads commands from descriptor 3, and answers on 4.
    const int moved = fcntl(ends[1], F_DUPFD_CLOEXEC, 5);
    dup2(moved, 3);
    dup2(moved, 4);
    execvp(words[0], words.data());
    _exit(127);
  }
  close(ends[1]);
  channel_ = ends[0];
}

Browser::~Browser() {
  close(channel_);
  if (process_ <= 0) return;
  kill(-process_, SIGKILL);
  waitpid(process_, nullptr, 0);
}

std::string Browser::await(const std::string& marker) {
  constexpr int patience_ms = 120'000;
  for (;;) {
    for (std::size_t end; (end = unread_.find('\0')) != std::string::npos;) {
      const std::string message = unread_.substr(0, end);
      unread_.erase(0, end + 1);
      if (message.find("\"exceptionDetails\"") != std::string::npos)
        throw std::runtime_error("a script failed: " + message);
      if (message.find(marker) != std::string::npos) return message;
    }
    char buffer[65536];
    pollfd watched{channel_, POLLIN, 0};
    const ssize_t count =
        poll(&watched, 1, patience_ms) > 0 ? read(channel_, buffer, sizeof buffer) : 0;
    if (count <= 0) {
      throw std::runtime_error(
          "chromium is missing or does not answer; scripts/test installs it\n" +
          profile_.read("log"));
    }
    unread_.append(buffer, static_cast<std::size_t>(count));
  }
}

std::string Browser::call(const std::string& method, const std::string& parameters) {
  const std::string opening = "{\"id\":" + std::to_string(++last_id_) + ",";
  const std::string session = session_.empty() ? "" : R"(,"sessionId":")" + session_ + '"';
  const std::string message =
      opening + R"("method":")" + method + R"(","params":)" + parameters + session + "}";
  send(channel_, message.c_str(), message.size() + 1, MSG_NOSIGNAL);
  std::string answer = await(opening);
  if (answer.starts_with(opening + "\"error\"")) throw std::runtime_error(method + ": " + answer);
  return answer;
}

void Browser::open(const std::string& path) {
  if (session_.empty()) {
    const std::string tab =
        devtools_field(call("Target.createTarget", R"({"url":"about:blank"})"), "targetId");
    session_ = devtools_field(
        call("Target.attachToTarget", R"({"flatten":true,"targetId":")" + tab + "\"}"),
        "sessionId");
    call("Runtime.enable", "{}");
  }
  call("Page.navigate", "{\"url\":" + devtools_string("file://" + path) + "}");
  evaluate(
      "new Promise((done) => document.readyState === 'complete' ? done() : "
      "addEventListener('load', done))");
}

std::string Browser::evaluate(const std::string& expression) {
  const std::string script =
      "Promise.resolve(" + expression + ").then((value) => encodeURIComponent(value))";
  const std::string encoded =
      devtools_field(call("Runtime.evaluate",
                          R"({"awaitPromise":true,"expression":)" + devtools_string(script) + "}"),
                     "value");
  std::string text;
  for (std::size_t at = 0; at < encoded.size(); at += encoded[at] == '%' ? 3 : 1) {
    text += encoded[at] == '%'
                ? static_cast<char>(parse_unsigned(encoded.substr(at + 1, 2), 16).value_or(0))
                : encoded[at];
  }
  return text;
}

void Browser::type(const std::string& text) {
  call("Input.insertText", "{\"text\":" + devtools_string(text) + "}");
}

void Browser::press(const std::string& key) {
  const std::string keys = R"("key":")" + key + '"' +
                           (key == "Enter" ? R"(,"text":"\r","windowsVirtualKeyCode":13)"
                            : key == "Tab" ? R"(,"windowsVirtualKeyCode":9)"
                                           : "");
  for (const std::string type : {"keyDown", "keyUp"})
    call("Input.dispatchKeyEvent", R"({"type":")" + type + "\"," + keys + "}");
}

}  // namespace regate
