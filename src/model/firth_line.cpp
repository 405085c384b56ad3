#include "model/firth_line.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "numerics/dot.h"

namespace rarescore {
namespace {

constexpr std::size_t kFewestCarriers = 200;

// The most information, as a share, that the line's bending may take. The estimate is then within
// about a hundredth of its standard error.
constexpr double kMostBend = 0.02;

// The likelihood along the line. The carriers' is exact, and the others' is taken to be quadratic.
class Line {
 public:
  Line(const FirthModel& model, const CarrierScores& scores, const std::vector<double>& burdens)
      : model_(model) {
    const NullModel& null = scores.null();
    const std::size_t q = null.covariates;
    const std::vector<std::uint32_t>& samples = scores.set().samples;
    std::vector<double> loading(q);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const double weighted = burdens[i] * null.law->variance[samples[i]];
      const double* const z = null.covariates_of(samples[i]);
      for (std::size_t a = 0; a < q; ++a) loading[a] += weighted * z[a];
      null_information_ += weighted * burdens[i];
    }
    explained_ = dot(loading, loading);
    null_information_ -= explained_;
    others_information_ = null_information_;
    null_score_ = others_score_ = -dot(loading.data(), model.null_score, q);
    carriers_.reserve(samples.size());
    for (std::size_t i = 0; i < samples.size(); ++i) add(null, samples[i], burdens[i], loading);
  }

  double first_guess() const { return null_score_ / null_information_; }

  struct Point {
    double score;
    double information;
    double bend;  // the information that the covariates would take if they left the line
  };

  Point at(double beta) const {
    Point point{others_score_ - others_information_ * beta, others_information_, 0};
    double cubes = 0;
    double across = 0;
    for (const Carrier& own : carriers_) {
      const LikelihoodTerms terms = model_.terms(own.sample, beta * own.adjusted + own.start);
      const double weighted = terms.variance * own.adjusted;
      point.score += own.adjusted * terms.residual + weighted * terms.skew * own.leverage;
      point.information += weighted * own.adjusted;
      cubes += weighted * own.adjusted * own.adjusted * terms.skew;
      across += (weighted - own.variance * own.adjusted) * own.fitted;
    }
    point.score += cubes / point.information;
    point.bend = across * across / explained_;
    return point;
  }

 private:
  struct Carrier {
    std::uint32_t sample;
    double fitted;    // the burden, as the covariates predict it
    double adjusted;  // the rest of it
    double start;     // how far the penalty alone moves the linear predictor
    double leverage;  // for a variance of 1
    double variance;
  };

  void add(const NullModel& null, std::uint32_t sample, double burden,
           const std::vector<double>& loading) {
    const double* const z = null.covariates_of(sample);
    Carrier own{sample, 0, 0, 0, 0, null.law->variance[sample]};
    for (std::size_t a = 0; a < loading.size(); ++a) {
      own.fitted += z[a] * loading[a];
      own.start += z[a] * model_.null_score[a];
      own.leverage += z[a] * z[a];
    }
    own.adjusted = burden - own.fitted;
    const double pull =
        null.law->residual(sample) + own.variance * own.leverage * model_.terms(sample, 0).skew;
    null_score_ += burden * pull;
    others_score_ += own.fitted * pull + own.adjusted * own.variance * own.start;
    others_information_ -= own.variance * own.adjusted * own.adjusted;
    carriers_.push_back(own);
  }

  const FirthModel& model_;
  std::vector<Carrier> carriers_;
  double explained_ = 0;
  double null_score_ = 0;
  double null_information_ = 0;
  double others_score_ = 0;
  double others_information_ = 0;
};

}  // namespace

std::optional<Effect> firth_on_line(const FirthModel& model, const CarrierScores& scores,
                                    const std::vector<double>& burdens) {
  if (burdens.size() < kFewestCarriers || 5 * burdens.size() > scores.trait().samples)
    return std::nullopt;
  const Line line(model, scores, burdens);
  double beta = std::clamp(line.first_guess(), -1.0, 1.0);
  for (int iteration = 0; iteration < 20; ++iteration) {
    const Line::Point point = line.at(beta);
    if (!(point.bend < kMostBend * point.information)) break;
    const double step = point.score / point.information;
    const double error = 1 / std::sqrt(point.information - point.bend);
    if (std::abs(step) < 0.01 * std::min(error, 1.0)) return Effect{beta + step, error};
    beta += std::clamp(step, -1.0, 1.0);
  }
  return std::nullopt;
}

}  // namespace rarescore
