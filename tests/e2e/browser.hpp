// Headless Chromium, driven over the DevTools protocol on descriptors that it inherits.
#pragma once

#include <sys/types.h>

#include <string>

#include "base/files.hpp"

namespace regate {

// Each call waits for its effect, and throws if the browser reports an error or stays silent.
class Browser {
 public:
  Browser();
  ~Browser();
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;

  void open(const std::string& path);
  // The value of a JavaScript expression, as a string.
  std::string evaluate(const std::string& expression);
  // Into the element that has the focus.
  void type(const std::string& text);
  // By its name in JavaScript: "Enter", "ArrowLeft".
  void press(const std::string& key);
  // A command of the protocol, with its parameters in JSON. Returns the answer.
  std::string call(const std::string& method, const std::string& parameters);

 private:
  // The next message that holds `marker`.
  std::string await(const std::string& marker);

  TempFolder profile_;
  pid_t process_ = -1;
  int channel_ = -1;
  int last_id_ = 0;
  std::string session_;
  std::string unread_;
};

}  // namespace regate
