#pragma once

#include "master/stretch_view.hpp"

namespace crewpair {

/// Moves each base's price together with the duals of the legs that it flies, by a damped Newton step.
///
/// Such a move changes hardly any reduced cost; when all prices move alike, only those of deadheads. Its slope is
/// spread so thinly over the rows that first-order iterations would take thousands of steps along it.
void step_base_prices(StretchView& view);

}  // namespace crewpair
