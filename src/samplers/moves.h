#pragma once

// Moves that several samplers share. `step`, from 0 to 1, is the share of a draw that a
// move renews.

#include <vector>

#include "numerics/random_stream.h"
#include "samplers/draws.h"

namespace rarescore {

// How many of `size` things a move touches: at least one.
std::size_t sites_for(double step, std::size_t size, RandomStream& stream);

// Moves on independent labels with these means. Returns each lane's Metropolis-Hastings ratio.
std::size_t label_moves(const std::vector<double>& means);
Block move_labels(std::size_t move, const std::vector<double>& means, double step,
                  RandomStream& stream, Draws& draws);

// Moves on independent uniforms, and on the normals beside them. The uniforms are swapped, or drawn
// anew, or one a lane is scaled, which reaches outcomes too rare to be drawn. The move
// after those scales its distance from 1, for the other tail.
constexpr std::size_t kUniformMoves = 3;
Block move_uniforms(std::size_t move, double step, RandomStream& stream, Draws& draws);

// Mixes fresh normals into the old ones.
void nudge_normals(double step, RandomStream& stream, Draws& draws);

}  // namespace rarescore
