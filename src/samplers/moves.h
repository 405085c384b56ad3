#pragma once

// Moves that several samplers share. `step`, from 0 to 1, is the share of a draw that a
// move renews.

#include <vector>

#include "numerics/stream.h"
#include "samplers/draws.h"

namespace rarescore {

// How many of `size` things a move touches: at least one.
std::size_t sites_for(double step, std::size_t size, Stream& stream);

// Moves on independent labels with these means. Returns each lane's Metropolis-Hastings ratio.
std::size_t label_moves(const std::vector<double>& means);
Block move_labels(std::size_t move, const std::vector<double>& means, double step, Stream& stream,
                  Draws& draws);

// Mixes fresh normals into the old ones.
void nudge_normals(double step, Stream& stream, Draws& draws);

}  // namespace rarescore
