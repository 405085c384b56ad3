#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "engine/settings.h"
#include "model/carrier_scores.h"
#include "model/null_model.h"
#include "numerics/thread_team.h"
#include "samplers/case_balance.h"
#include "samplers/case_places.h"
#include "samplers/permutation.h"
#include "samplers/residual_sums.h"
#include "samplers/sampler.h"

namespace rarescore {

// The samplers. A method, as users name it, means one or another of them according to the trait.
enum class SamplerKind : std::uint8_t {
  kCarrier,
  kConditional,
  kPermutation,
  kBinaryBootstrap,
  kRefit,
  kDiscreteBootstrap,
  kCoxBootstrap,
  kPooledBootstrap,
  kGaussian
};

// The resampling method that suits a model's law.
Method usual_method(const NullModel& null);

// The least share of labellings that a conditioning sampler must accept to be affordable.
inline constexpr double kLeastAcceptance = 0.02;

// Whether the law of kCarrier or kConditional is drawn by the cases' places, if drawing the
// carriers' labels would keep the share `kept` of its draws. What is true for a share of 1 is
// true for any, so that can be tried before the true one is worked out.
bool draws_cases(const CarrierScores& scores, Method law, double kept = 1);

// Makes the samplers for one null model's sets. It keeps what they share, made on first use.
class SamplerFactory {
 public:
  SamplerFactory(const NullModel& null, const Settings& settings)
      : null_(null), settings_(settings) {}

  // The sampler that a resampling method means, for this trait and these settings.
  SamplerKind kind_for(Method method) const;

  std::unique_ptr<Sampler> make(SamplerKind kind, const CarrierScores& scores,
                                const ThreadTeam& team) const;

  // Whether quicker samplers, which draw sums over patterns of carriers, stand in for this kind.
  bool draws_patterns(SamplerKind kind, const CarrierScores& scores) const;

  // Those samplers: one to count by, and one for the far tail.
  std::unique_ptr<Sampler> make_for_patterns(SamplerKind kind, const CarrierScores& scores,
                                             const ThreadTeam& team) const;
  std::unique_ptr<Sampler> make_for_pattern_tail(SamplerKind kind, const CarrierScores& scores,
                                                 const ThreadTeam& team) const;

 private:
  const ResidualPool& permuted_pool() const;
  SamplerKind bootstrap_kind() const;
  std::unique_ptr<Sampler> make_for_cases(const CarrierScores& scores, CaseBalance balance,
                                          const ThreadTeam& team) const;
  std::shared_ptr<const CasePlaces> places_by(const Strata* strata) const;

  const NullModel& null_;
  const Settings& settings_;
  mutable std::once_flag pool_made_;
  mutable ResidualPool residual_pool_;
  mutable std::once_flag tables_made_;
  mutable std::unique_ptr<SumTables> sum_tables_;
  mutable std::mutex places_mutex_;
  mutable std::map<const Strata*, std::shared_ptr<const CasePlaces>> places_;
};

}  // namespace rarescore
