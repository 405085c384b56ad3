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
  Line(const FirthModel& model, const CarrierScores& scores, const std::vector<double>& weights)
      : model_(model), carriers_(scores.set().carriers()) {
    const CarrierTable& table = scores.carriers();
    const std::vector<double> burdens = scores.burdens(weights);
    std::vector<double> loading(table.stride);
    std::vector<double> start(table.stride);
    for (std::size_t a = 0; a < scores.covariates(); ++a) {
      for (std::size_t j = 0; j < scores.size(); ++j)
        loading[a] += weights[j] * scores.loadings(j)[a];
      start[a] = model.null_score[a];
    }
    explained_ = dot(loading, loading);
    null_information_ = others_information_ = -explained_;
    null_score_ = others_score_ = -dot(loading, start);
    for (std::size_t i = 0; i < carriers_.size(); ++i) {
      Carrier& own = carriers_[i];
      own.sample = scores.set().samples[i];
      own.fitted = dot(table.covariates_of(i), loading.data(), table.stride);
      own.adjusted = burdens[i] - own.fitted;
      own.start = dot(table.covariates_of(i), start.data(), table.stride);
      own.leverage = table.square[i];
      own.variance = table.variance[i];
    }
    for (std::size_t i = 0; i < carriers_.size(); ++i)
      take_from_others(carriers_[i], burdens[i], table.residual[i]);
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

  void take_from_others(const Carrier& own, double burden, double residual) {
    const double pull = residual + own.variance * own.leverage * model_.terms(own.sample, 0).skew;
    null_score_ += burden * pull;
    null_information_ += own.variance * burden * burden;
    others_score_ += own.fitted * pull + own.adjusted * own.variance * own.start;
    others_information_ += own.variance * (burden * burden - own.adjusted * own.adjusted);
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
                                    const std::vector<double>& weights) {
  const std::size_t carriers = scores.set().carriers();
  if (carriers < kFewestCarriers || 5 * carriers > scores.trait().samples) return std::nullopt;
  const Line line(model, scores, weights);
  double beta = std::clamp(line.first_guess(), -1.0, 1.0);
  for (int iteration = 0; iteration < 20; ++iteration) {
    const Line::Point point = line.at(beta);
    if (!(point.bend < kMostBend * point.information)) break;
    const double step = point.score / point.information;
    const double error = 1 / std::sqrt(point.information - point.bend);
    if (std::abs(step) < 0.02 * std::min(error, 1.0)) return Effect{beta + step, error};
    beta += std::clamp(step, -1.0, 1.0);
  }
  return std::nullopt;
}

}  // namespace rarescore
