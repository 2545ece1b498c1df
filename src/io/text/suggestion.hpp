#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace crewpair {

/// The first of the candidates that `word` is most likely a misspelling of, if any is near. Case plays no part.
[[nodiscard]] std::optional<std::string> nearest_word(std::string_view word, std::span<const std::string> candidates);

/// The end of a message: "; did you mean 'rest'?", or `otherwise` if no candidate is near.
[[nodiscard]] std::string did_you_mean(std::string_view word, std::span<const std::string> candidates,
                                       std::string otherwise = "");

}  // namespace crewpair
