// Unicode properties and case folding, from ICU, as of the Unicode 14 that PCRE2 10.42 knows.
#include "regex/unicode.hpp"

#include <unicode/uchar.h>
#include <unicode/uscript.h>
#include <unicode/uset.h>

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "base/error.hpp"
#include "base/text.hpp"
#include "regex/char_set.hpp"

namespace regate {
namespace {

constexpr std::string_view binary_property_names =
    "ahex alpha bidic bidim cased ci cwcf cwcm cwl cwt cwu dash dep di dia ebase ecomp emod emoji "
    "epres ext extpict grbase grext grlink hex idc ideo ids idsb idst joinc loe lower math nchar "
    "patsyn patws pcm qmark radical ri sd sterm term uideo upper vs wspace xidc xids";

CharSet icu_ranges(const std::unique_ptr<USet, void (*)(USet*)>& set, UErrorCode status) {
  ensure(U_SUCCESS(status) != 0, "ICU knows the standard properties");
  CharSet chars;
  for (std::int32_t at = 0; at < uset_getItemCount(set.get()); ++at) {
    UChar32 first = 0;
    UChar32 last = 0;
    if (uset_getItem(set.get(), at, &first, &last, nullptr, 0, &status) != 0) break;
    chars.push_back({static_cast<char32_t>(first), static_cast<char32_t>(last)});
  }
  return chars;
}

// The code points that Unicode added after version 14.
const CharSet& newer_code_points() {
  static const CharSet newer = [] {
    UErrorCode status = U_ZERO_ERROR;
    const std::unique_ptr<USet, void (*)(USet*)> set(
        uset_openPattern(u"[[:^Cn:]-[:age=14.0:]]", -1, &status), uset_close);
    return icu_ranges(set, status);
  }();
  return newer;
}

CharSet icu_property(UProperty property, std::int32_t value) {
  UErrorCode status = U_ZERO_ERROR;
  const std::unique_ptr<USet, void (*)(USet*)> set(uset_openEmpty(), uset_close);
  uset_applyIntPropertyValue(set.get(), property, value, &status);
  return difference_of(icu_ranges(set, status), newer_code_points());
}

CharSet in_categories(std::uint32_t mask) {
  const CharSet chars = icu_property(UCHAR_GENERAL_CATEGORY_MASK, static_cast<std::int32_t>(mask));
  return (mask & U_GC_CN_MASK) != 0 ? union_of(chars, newer_code_points()) : chars;
}

std::string loose_name(std::string_view name) {
  std::string loose = to_lower(name);
  std::erase_if(
      loose, [](char c) { return c == '_' || c == '-' || c == ' ' || (c >= '\t' && c <= '\r'); });
  return loose;
}

// ICU knows many aliases that PCRE2 does not, so a name must be the short one, or may be the long.
std::optional<std::int32_t> value_named(UProperty property, const std::string& name,
                                        bool may_be_long) {
  const std::int32_t value = u_getPropertyValueEnum(property, name.c_str());
  const auto is_named = [&](UPropertyNameChoice choice) {
    const char* known = u_getPropertyValueName(property, value, choice);
    return known != nullptr && loose_name(known) == name;
  };
  if (is_named(U_SHORT_PROPERTY_NAME) || (may_be_long && is_named(U_LONG_PROPERTY_NAME)))
    return value;
  return std::nullopt;
}

std::optional<CharSet> script_named(std::string name, bool with_extensions) {
  if (name == "qaac") name = "copt";
  if (name == "qaai") name = "zinh";
  const std::optional<std::int32_t> script = value_named(UCHAR_SCRIPT, name, true);
  if (!script) return std::nullopt;
  const CharSet chars = icu_property(UCHAR_SCRIPT, *script);
  if (chars.empty()) return std::nullopt;
  if (*script == USCRIPT_UNKNOWN) return union_of(chars, newer_code_points());
  return with_extensions ? union_of(chars, icu_property(UCHAR_SCRIPT_EXTENSIONS, *script)) : chars;
}

std::optional<CharSet> binary_property_named(const std::string& name) {
  const UProperty property = u_getPropertyEnum(name.c_str());
  const char* short_name = u_getPropertyName(property, U_SHORT_PROPERTY_NAME);
  const std::vector<std::string_view> known = split_fields(binary_property_names);
  if (short_name == nullptr || std::ranges::count(known, loose_name(short_name)) == 0) {
    return std::nullopt;
  }
  return icu_property(property, 1);
}

std::optional<CharSet> property_named(const std::string& name) {
  if (name.find('\0') != std::string::npos) return std::nullopt;
  if (const std::size_t mark = name.find_first_of(":="); mark != std::string::npos) {
    const std::string kind = name.substr(0, mark);
    const std::string value = name.substr(mark + 1);
    if (kind == "sc" || kind == "script") return script_named(value, false);
    if (kind == "scx" || kind == "scriptextensions") return script_named(value, true);
    return std::nullopt;
  }
  if (name == "any") return CharSet{{0, last_code_point}};
  if (name == "ascii") return CharSet{{0, 0x7F}};
  if (name == "l&") return in_categories(U_GC_LC_MASK);
  if (name == "xan") return in_categories(U_GC_L_MASK | U_GC_N_MASK);
  if (name == "xwd") return union_of(in_categories(U_GC_L_MASK | U_GC_N_MASK), {{'_', '_'}});
  if (name == "xsp" || name == "xps") {
    return union_of(in_categories(U_GC_Z_MASK), {{'\t', '\r'}, {0x85, 0x85}, {0x180E, 0x180E}});
  }
  if (name == "xuc") {
    return CharSet{{'$', '$'}, {'@', '@'}, {'`', '`'}, {0xA0, 0xD7FF}, {0xE000, last_code_point}};
  }
  if (const auto mask = value_named(UCHAR_GENERAL_CATEGORY_MASK, name, false)) {
    return in_categories(static_cast<std::uint32_t>(*mask));
  }
  if (std::optional<CharSet> chars = binary_property_named(name)) return chars;
  return script_named(name, true);
}

struct OtherCase {
  char32_t character;
  char32_t other;
};

// Every pair of distinct characters that fold alike, by rising `character`.
std::vector<OtherCase> list_other_cases() {
  constexpr char32_t end_of_cased_planes = 0x20000;
  std::map<char32_t, std::u32string> folding_to;
  for (char32_t character = 0; character < end_of_cased_planes; ++character) {
    const auto folded =
        static_cast<char32_t>(u_foldCase(static_cast<UChar32>(character), U_FOLD_CASE_DEFAULT));
    if (folded != character) folding_to[folded] += character;
  }
  std::vector<OtherCase> pairs;
  for (auto& [folded, group] : folding_to) {
    group += folded;
    for (const char32_t character : group) {
      for (const char32_t other : group) {
        if (other != character) pairs.push_back({character, other});
      }
    }
  }
  std::ranges::stable_sort(pairs, {}, &OtherCase::character);
  return pairs;
}

}  // namespace

std::optional<CharSet> unicode_property(std::string_view name) {
  // ICU scans all of Unicode for each question.
  static std::mutex mutex;
  static std::map<std::string, CharSet> answers;
  const std::scoped_lock lock(mutex);
  const std::string loose = loose_name(name);
  if (const auto known = answers.find(loose); known != answers.end()) return known->second;
  std::optional<CharSet> chars = property_named(loose);
  if (chars) answers.emplace(loose, *chars);
  return chars;
}

CharSet unicode_case_closure(const CharSet& chars) {
  static const std::vector<OtherCase> pairs = list_other_cases();
  std::vector<CharRange> ranges = chars;
  for (const CharRange range : chars) {
    for (auto pair = std::ranges::lower_bound(pairs, range.first, {}, &OtherCase::character);
         pair != pairs.end() && pair->character <= range.last; ++pair) {
      ranges.push_back({pair->other, pair->other});
    }
  }
  return normalized(std::move(ranges));
}

bool is_unicode_letter(char32_t character) {
  return u_isalpha(static_cast<UChar32>(character)) != 0;
}
bool is_unicode_digit(char32_t character) {
  return u_isdigit(static_cast<UChar32>(character)) != 0;
}

}  // namespace regate
