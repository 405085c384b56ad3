#include "model/copula.h"

#include "model/keyed_carrier.h"
#include "numerics/hash.h"
#include "numerics/pack.h"

namespace rarescore {
namespace {

constexpr std::uint64_t kEmptySlot = ~std::uint64_t{0};

// Adds AB' + BA' to a symmetric matrix. A and B are given a column after another, `stride` apart.
void add_symmetric_product(const std::vector<double>& a, const std::vector<double>& b,
                           SquareMatrix& matrix) {
  const std::size_t stride = matrix.stride();
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Reals = EightReals<decltype(level)>;
    for (std::size_t j = 0; j < matrix.size(); ++j) {
      for (std::size_t l = 0; l < stride; l += Reals::kLanes) {
        Reals sum = Reals::load(matrix[j] + l);
        for (std::size_t first = 0; first < a.size(); first += stride) {
          sum = sum + (Reals::load(&a[first + l]) * b[first + j] +
                       Reals::load(&b[first + l]) * a[first + j]);
        }
        sum.store(matrix[j] + l);
      }
    }
  });
}

std::shared_ptr<const Dependence> make_copula(const Fields& fields) {
  return std::make_shared<Copula>(fields);
}

const DependenceRegistration kCopula("copula", make_copula);

}  // namespace

Copula::Copula(const Fields& fields)
    : basis_covariance(fields.reals("basis_covariance")),
      within(make_dependence(*fields.part("within"))),
      start_(fields.integers("start")),
      sample_(fields.integers("sample")),
      correlation_(fields.reals("correlation")),
      covariance_(fields.reals("covariance")) {}

// The scores are (G - ZL')' times the errors, so relatives add (G - ZL')'C(G - ZL') to their
// covariance. That is G'CG - HL' - LH', for H = G'CZ - L Z'CZ / 2.
SquareMatrix Copula::coupling(const SparseRows& columns, const SparseSet& set,
                              const NullModel& null) const {
  SquareMatrix result = within->coupling(columns, set, null);
  const std::size_t q = null.covariates;
  const std::size_t stride = result.stride();
  const SparseRows carriers = columns.transposed(set.carriers());
  const CarrierIndex index(set.samples);
  std::vector<double> loadings(q * stride);
  std::vector<double> h(q * stride);
  const auto add_covariates = [&](std::size_t carrier, std::size_t sample, double factor,
                                  std::vector<double>& sums) {
    const double* const z = null.covariates_of(sample);
    for (const Term& own : carriers[carrier]) {
      for (std::size_t a = 0; a < q; ++a) sums[a * stride + own.index] += own.value * factor * z[a];
    }
  };
  for (std::size_t i = 0; i < set.carriers(); ++i) {
    add_covariates(i, set.samples[i], null.law->variance[set.samples[i]], loadings);
    for_relatives(set.samples[i], [&](const Link& link) {
      add_covariates(i, link.sample, link.covariance, h);
      const std::uint32_t relative = index.find(link.sample);
      if (relative == CarrierIndex::kNone) return;
      for (const Term& own : carriers[i]) {
        for (const Term& other : carriers[relative])
          result[own.index][other.index] -= own.value * other.value * link.covariance;
      }
    });
  }
  for (std::size_t a = 0; a < q; ++a) {
    for (std::size_t b = 0; b < q; ++b) {
      for (std::size_t j = 0; j < columns.size(); ++j)
        h[a * stride + j] -= basis_covariance[a * q + b] / 2 * loadings[b * stride + j];
    }
  }
  add_symmetric_product(h, loadings, result);
  return result;
}

NullModel without_relatives(const NullModel& null) {
  NullModel unrelated = null;
  if (const Copula* const copula = Copula::of(null)) unrelated.dependence = copula->within;
  return unrelated;
}

CarrierIndex::CarrierIndex(const std::vector<std::uint32_t>& samples) {
  std::size_t size = 4;
  while (size < 3 * samples.size()) size *= 2;
  slots_.assign(size, kEmptySlot);
  for (std::size_t i = 0; i < samples.size(); ++i)
    slots_[slot_of(samples[i])] = keyed(samples[i], i);
}

std::uint32_t CarrierIndex::find(std::uint32_t sample) const {
  return carrier_of(slots_[slot_of(sample)]);
}

// The sample's slot, or the empty one where it would go.
std::size_t CarrierIndex::slot_of(std::uint32_t sample) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = scramble(sample) & mask;
  while (slots_[slot] != kEmptySlot && key_of(slots_[slot]) != sample) slot = (slot + 1) & mask;
  return slot;
}

}  // namespace rarescore
