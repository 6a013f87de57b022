#include "base/templates.hpp"

#include <kainjow/mustache.hpp>

#include "base/error.hpp"

namespace regate {
namespace {

namespace mustache = kainjow::mustache;

mustache::data mustache_data(const TemplateData& data) {
  mustache::data converted;
  for (const auto& [name, text] : data.texts) converted.set(name, text);
  for (const auto& [name, flag] : data.flags) converted.set(name, mustache::data(flag));
  for (const auto& [name, items] : data.lists) {
    mustache::data list{mustache::data::type::list};
    for (const TemplateData& item : items) list.push_back(mustache_data(item));
    converted.set(name, list);
  }
  return converted;
}

}  // namespace

std::string_view embedded_file(std::string_view path) {
  for (const EmbeddedFile& file : embedded_files()) {
    if (file.path == path) return file.content;
  }
  ensure(false, "each file that the program reads is embedded");
  return {};
}

std::string render_template(std::string_view path, const TemplateData& data) {
  mustache::mustache parsed{std::string(embedded_file(path))};
  ensure(parsed.is_valid(), "each template is well formed");
  parsed.set_custom_escape([](const std::string& verbatim) { return verbatim; });
  return parsed.render(mustache_data(data));
}

}  // namespace regate
