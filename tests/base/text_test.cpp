#include "base/text.hpp"

#include "base/limits.hpp"
#include "support/support.hpp"

namespace regate {
namespace {

TEST(Text, EveryCharacterSurvivesUtf8) {
  for (char32_t character = 0; character <= 0x10ffff; character += character < 0x1000 ? 1 : 61) {
    if (character >= 0xd800 && character <= 0xdfff) continue;
    const std::string bytes = to_utf8(character);
    std::size_t at = 0;
    ASSERT_EQ(next_character(bytes, at), character);
    ASSERT_EQ(at, bytes.size());
  }
}

TEST(Text, MalformedUtf8IsRecognised) {
  for (const char* bytes : {"\x80", "\xc0\xaf", "\xe2\x82", "\xed\xa0\x80", "\xf4\x90\x80\x80"})
    EXPECT_FALSE(is_utf8(bytes)) << to_hex(bytes);
  EXPECT_TRUE(is_utf8("aε∅😀"));
  EXPECT_EQ(character_count("aε∅😀"), 4);
}

TEST(Text, PrintableTextIsOneHarmlessLine) {
  EXPECT_EQ(printable("a\tb\r\n\x1b[0m\xff ε"), "a\\tb\\r\\n\\x1b[0m\\xff ε");
  EXPECT_EQ(printable("\xe2\x80\xa8"), "\\xe2\\x80\\xa8");  // A line separator.
}

TEST(Text, ShortensAtWholeCharacters) {
  EXPECT_EQ(shorten("αβγδεζ", 6), "αβγδεζ");
  EXPECT_EQ(shorten("αβγδεζ", 5), "αβ...");
}

TEST(Text, NumbersAreWholeOrNothing) {
  EXPECT_EQ(parse_unsigned("18446744073709551615"), ~std::uint64_t{0});
  EXPECT_EQ(parse_unsigned("ff", 16), 255);
  for (const char* text : {"", "-1", "+1", "1x", " 1", "18446744073709551616"})
    EXPECT_EQ(parse_unsigned(text), std::nullopt) << text;
}

TEST(Text, CountsReadAsEnglish) {
  EXPECT_EQ(count_of(1, "state"), "1 state");
  EXPECT_EQ(count_of(2097152, "state"), "2,097,152 states");
  EXPECT_EQ(count_of(3, "class"), "3 classes");
  EXPECT_EQ(format_bytes(std::size_t{3} << 19), "1.5 MiB");
}

TEST(Text, SuggestsOnlyNearNames) {
  const std::vector<std::string> names = {"compile", "combine", "verify"};
  EXPECT_EQ(closest_name("complie", names), "compile");
  EXPECT_EQ(closest_name("VERIFY", names), "verify");
  EXPECT_EQ(closest_name("flash", names), std::nullopt);
}

TEST(Text, ColumnsAlignByCharactersWithoutTrailingSpace) {
  EXPECT_EQ(align_columns({{"ε", "b", ""}, {"long", "", "c"}}),
            (std::vector<std::string>{"ε     b", "long     c"}));
}

}  // namespace
}  // namespace regate
