#include "io/text/warning_limit.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <memory>
#include <string_view>

namespace crewpair {
namespace {

constexpr std::size_t shown_of_a_kind = 5;

std::string kind_of_warning(std::string_view text) {
    text = text.substr(0, text.find("; did you mean"));
    std::string kind;
    for (std::size_t at = 0; at < text.size(); ++at) {
        // A name may have an apostrophe of its own, so all up to the last one goes.
        if (text.substr(at).starts_with(" '")) at = text.rfind('\'');
        if (text[at] < '0' || text[at] > '9') kind += text[at];
    }
    return kind;
}

}  // namespace

WarningLimit::~WarningLimit() {
    for (const auto& [name, kind] : kinds_) {
        if (kind.count <= shown_of_a_kind) continue;
        const std::size_t unshown = kind.count - shown_of_a_kind - 1;
        show_(unshown == 0 ? kind.last : fmt::format("{} (and {} more of this kind)", kind.last, unshown));
    }
}

void WarningLimit::warn(const std::string& text) {
    Kind& kind = kinds_[kind_of_warning(text)];
    kind.last = text;
    if (++kind.count <= shown_of_a_kind) show_(text);
}

std::function<void(const std::string&)> limited(std::function<void(const std::string&)> show) {
    return [limit = std::make_shared<WarningLimit>(std::move(show))](const std::string& text) { limit->warn(text); };
}

void print_warning(const std::string& text) {
    std::fprintf(stderr, "warning: %s\n", text.c_str());
}

}  // namespace crewpair
