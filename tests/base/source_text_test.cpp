#include "base/source_text.hpp"

#include "support/support.hpp"

namespace regate {
namespace {

std::string in_wide_units(std::u32string_view text, std::size_t width, bool is_big_endian) {
  std::string bytes;
  for (const char32_t character : text) {
    for (std::size_t at = 0; at < width; ++at)
      bytes += static_cast<char>(character >> (8 * (is_big_endian ? width - 1 - at : at)));
  }
  return bytes;
}

TEST(SourceText, EveryWayToSaveATextReadsAlike) {
  std::vector<std::string> files = {"q0 → ε\nq1 b\n", "\xef\xbb\xbfq0 → ε\r\nq1 b\r\n",
                                    "q0 → ε\rq1 b\r", "q0 → ε\r\r\nq1 b\r\r\n"};
  for (const std::size_t width : {2U, 4U}) {
    for (const bool is_big_endian : {false, true}) {
      files.push_back(in_wide_units(U"q0 → ε\r\nq1 b\r\n", width, is_big_endian));
      files.push_back(in_wide_units(U"\ufeffq0 → ε\nq1 b\n", width, is_big_endian));
    }
  }
  for (const std::string& bytes : files) {
    Warnings warnings;
    EXPECT_EQ(decode_text("f", bytes, warnings).text, "q0 → ε\nq1 b\n");
    EXPECT_TRUE(warnings.empty());
  }
}

TEST(SourceText, AGuessedCodePageIsAWarningAtTheFirstOddByte) {
  Warnings warnings;
  EXPECT_EQ(decode_text("f", "a\r\ncaf\xe9 \x80", warnings).text, "a\ncafé €");
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_EQ(warnings[0].place.line, 2);
  EXPECT_EQ(warnings[0].place.column, 4);
}

TEST(SourceText, AnArrowTellsAnEastAsianCodePageOrDamagedUtf8) {
  for (const char* bytes : {"\xa1\xfa q0", "\x81\xa8 q0", "\xa1\xe6 q0"}) {
    Warnings warnings;
    EXPECT_EQ(decode_text("f", bytes, warnings).text, "→ q0");
    EXPECT_EQ(warnings.size(), 1);
  }
  Warnings warnings;
  EXPECT_EQ(decode_text("f", "→ caf\xe9 \xc3", warnings).text, "→ café Ã");
  EXPECT_EQ(warnings.at(0).place.column, 6);
}

TEST(SourceText, ADeclaredEncodingIsObeyed) {
  Warnings warnings;
  EXPECT_EQ(decode_text("f", "\xe5", warnings, "ISO-8859-7").text, "ε");
  EXPECT_TRUE(warnings.empty());
}

TEST(SourceText, WhatIsNotTextIsRefusedByKind) {
  using namespace std::string_literals;
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"PK\x03\x04rest", "spreadsheet"},
      {"\x1f\x8b\x08", "gzip"},
      {"%PDF-1.4", "formatted document"},
      {"some ordinary text\0and more of it"s, "zero byte"},
      {"\xff\xfe"
       "a\0b"s,
       "cut short"}};
  for (const auto& each : cases) {
    Warnings warnings;
    const Error error = error_of([&] { decode_text("f", each.first, warnings); });
    EXPECT_EQ(error.status(), Status::bad_input);
    EXPECT_TRUE(mentions(error.what(), each.second));
  }
}

TEST(Diagnostic, ShowsThePlaceTheCauseAndTheWayOut) {
  const SourceText source{"a.table", "first\nε\tb(c\n"};
  const Diagnostic diagnostic{place_at(source, source.text.find('(')), "it is open", "Close it."};
  EXPECT_EQ(render_diagnostic(diagnostic, Severity::error),
            "a.table:2:4: error: it is open\n  ε b(c\n     ^\n  Close it.\n");
}

TEST(Diagnostic, ALongLineIsCutAroundTheCaret) {
  const SourceText source{"f", std::string(5000, 'a') + "!" + std::string(5000, 'b')};
  const SourceText shown{"", render_diagnostic({place_at(source, 5000), "m", ""}, Severity::error)};
  const auto lines = lines_of(shown);
  ASSERT_EQ(lines.size(), 3);
  EXPECT_LT(lines[1].size(), 140);
  EXPECT_EQ(lines[1].find('!'), lines[2].find('^'));
}

}  // namespace
}  // namespace regate
