#include "samplers/case_urn.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>

namespace rarescore {
namespace {

constexpr double kLeastChance = 1e-15;

// The odds, all multiplied by the factor under which about `picks` samples are expected. That
// leaves the law given their number as it is.
std::vector<double> centred_odds(std::vector<double> odds, double picks) {
  for (int step = 0; step < 100; ++step) {
    double mean = 0;
    double variance = 0;
    for (const double value : odds) {
      mean += value / (1 + value);
      variance += value / (1 + value) / (1 + value);
    }
    if (std::abs(picks - mean) < 0.1) break;
    const double factor = std::exp(std::clamp((picks - mean) / variance, -1.0, 1.0));
    for (double& value : odds) value *= factor;
  }
  return odds;
}

// A dart needs more than the 32 bits of RandomStream::uniform(), since it shares them among cells.
double fine_uniform(RandomStream& stream) {
  const double leading = stream.below(1U << 19U);
  return (leading + stream.uniform()) * 0x1p-19;
}

// One bit for each place. They are all clear between draws.
std::uint32_t* marks_for(std::size_t places, Scratch& scratch) {
  if (scratch.holders.size() <= places / 32) scratch.holders.resize(places / 32 + 1);
  return scratch.holders.data();
}

bool is_marked(const std::uint32_t* marks, std::uint32_t place) {
  return ((marks[place / 32] >> (place % 32)) & 1U) != 0;
}

void flip(std::uint32_t* marks, std::uint32_t place) { marks[place / 32] ^= 1U << (place % 32); }

void clear(std::uint32_t* marks, const std::uint32_t* picks, std::size_t count) {
  for (std::size_t k = 0; k < count; ++k) marks[picks[k] / 32] = 0;
}

// Among up to this many picks, comparing each pair finds a repeat sooner than marking does.
constexpr std::size_t kMostCompared = 8;

bool all_differ(const std::uint32_t* picks, std::size_t count) {
  std::size_t repeats = 0;
  for (std::size_t k = 1; k < count; ++k) {
    for (std::size_t j = 0; j < k; ++j) repeats += static_cast<std::size_t>(picks[j] == picks[k]);
  }
  return repeats == 0;
}

}  // namespace

CaseUrn::CaseUrn(std::size_t first, std::vector<double> chances, std::size_t cases)
    : first_(first),
      size_(chances.size()),
      picks_controls_(2 * cases > size_),
      picks_(picks_controls_ ? size_ - cases : cases) {
  if (picks_ == 0) return;
  for (double& value : chances) {
    const double chance = std::clamp(value, kLeastChance, 1 - kLeastChance);
    value = picks_controls_ ? (1 - chance) / chance : chance / (1 - chance);
  }
  const auto [least, most] = std::minmax_element(chances.begin(), chances.end());
  if (*most <= *least * (1 + 1e-9)) return;
  for (const double odds : centred_odds(chances, picks_)) {
    rates_.push_back(std::log1p(odds));
    gains_.push_back(static_cast<float>(odds / rates_.back()));
    total_rate_ += rates_.back();
  }
  fill_cells();
  weigh_throws();
}

void CaseUrn::fill_cells() {
  std::vector<double> left(size_);
  std::vector<std::uint32_t> short_of;
  std::vector<std::uint32_t> over;
  for (std::uint32_t i = 0; i < size_; ++i) {
    cells_.push_back({1, i});
    left[i] = rates_[i] * size_ / total_rate_;
    (left[i] < 1 ? short_of : over).push_back(i);
  }
  while (!short_of.empty() && !over.empty()) {
    const std::uint32_t i = short_of.back();
    const std::uint32_t other = over.back();
    short_of.pop_back();
    cells_[i] = {static_cast<float>(left[i]), other};
    left[other] -= 1 - left[i];
    if (left[other] >= 1) continue;
    over.pop_back();
    short_of.push_back(other);
  }
}

// The chances are scaled so that the sum in keeps() reaches 1 for the likeliest picks.
void CaseUrn::weigh_throws() {
  const auto mode = static_cast<std::size_t>(total_rate_);
  throws_.resize(std::max(mode, picks_) + static_cast<std::size_t>(9 * std::sqrt(mode)) + 30);
  throws_[mode] = 1;
  for (std::size_t m = mode + 1; m < throws_.size(); ++m)
    throws_[m] = throws_[m - 1] * total_rate_ / m;
  for (std::size_t m = mode; m > 0; --m) throws_[m - 1] = throws_[m] * m / total_rate_;

  std::vector<double> rates = rates_;
  std::partial_sort(rates.begin(), rates.begin() + picks_, rates.end(), std::greater<>());
  const double covered = std::accumulate(rates.begin(), rates.begin() + picks_, 0.0) / total_rate_;
  double sum = 0;
  double largest = 0;
  for (std::size_t m = throws_.size(); m-- > picks_;) {
    sum = throws_[m] + covered * sum;
    largest = std::max(largest, sum);
  }
  for (double& chance : throws_) chance /= largest;
}

inline std::uint32_t CaseUrn::dart(double uniform) const {
  const double spot = uniform * size_;
  const auto cell = static_cast<std::uint32_t>(spot);
  if (cells_.empty()) return first_ + cell;
  // A mask in place of a branch, which would be mispredicted as often as not.
  const std::uint32_t leaves = 0U - static_cast<std::uint32_t>(spot - cell >= cells_[cell].stays);
  return first_ + (cell ^ ((cell ^ cells_[cell].other) & leaves));
}

void CaseUrn::throw_block(RandomStream& stream, Lanes darts) const {
  Block uniforms;
  stream.uniforms(uniforms);
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane) *darts[lane] = dart(uniforms[lane]);
}

std::size_t CaseUrn::separate(RandomStream& stream, std::uint32_t* picks,
                              std::uint32_t* marks) const {
  const std::size_t count = picks_;
  const std::size_t most =
      cells_.empty() ? std::numeric_limits<std::size_t>::max() : throws_.size();
  std::size_t darts = count;
  for (std::size_t k = 0; k < count; ++k) {
    for (; is_marked(marks, picks[k]) && darts < most; ++darts)
      picks[k] = dart(fine_uniform(stream));
    flip(marks, picks[k]);
  }
  clear(marks, picks, count);
  return darts;
}

// The Poisson number may also be greater, if the further darts all fall on the picks.
bool CaseUrn::keeps(std::size_t darts, const std::uint32_t* picks, double uniform) const {
  if (cells_.empty()) return true;
  if (darts >= throws_.size()) return false;
  double wanted = uniform - throws_[darts];
  if (wanted < 0) return true;
  double covered = 0;
  for (std::size_t k = 0; k < picks_; ++k) covered += rates_[picks[k] - first_] / total_rate_;
  for (double again = covered; ++darts < throws_.size() && wanted >= 0 && wanted < again;
       again *= covered)
    wanted -= again * throws_[darts];
  return wanted < 0;
}

void CaseUrn::draw(RandomStream& stream, Lanes picks, Scratch& scratch) const {
  const std::size_t count = picks_;
  if (count == 0) return;
  for (std::size_t k = 0; k < count; ++k) throw_block(stream, {picks.first + k, picks.stride});
  std::uint32_t* const marks = marks_for(first_ + size_, scratch);
  Block uniforms;
  stream.uniforms(uniforms);
  const double kept_at_once = cells_.empty() ? 1 : throws_[count];
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
    std::uint32_t* const own = picks[lane];
    double uniform = uniforms[lane];
    if (count <= kMostCompared && uniform < kept_at_once && all_differ(own, count)) continue;
    while (!keeps(separate(stream, own, marks), own, uniform)) {
      for (std::size_t k = 0; k < count; ++k) own[k] = dart(fine_uniform(stream));
      uniform = stream.uniform();
    }
  }
}

void CaseUrn::move(const std::vector<std::uint32_t>& slots, RandomStream& stream, Lanes picks,
                   Scratch& scratch, Block& ratios) const {
  if (slots.empty()) return;
  scratch.pool.resize(slots.size() * kBlockLanes);
  const Lanes darts{scratch.pool.data(), slots.size()};
  for (std::size_t k = 0; k < slots.size(); ++k)
    throw_block(stream, {darts.first + k, darts.stride});
  std::uint32_t* const marks = marks_for(first_ + size_, scratch);
  const std::size_t count = picks_;
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
    std::uint32_t* const own = picks[lane];
    for (std::size_t k = 0; k < count; ++k) flip(marks, own[k]);
    for (std::size_t k = 0; k < slots.size(); ++k) {
      const std::uint32_t from = own[slots[k]];
      const std::uint32_t to = darts[lane][k];
      if (is_marked(marks, to)) continue;
      flip(marks, from);
      flip(marks, to);
      own[slots[k]] = to;
      if (!gains_.empty()) ratios[lane] *= gains_[to - first_] / gains_[from - first_];
    }
    clear(marks, own, count);
  }
}

}  // namespace rarescore
