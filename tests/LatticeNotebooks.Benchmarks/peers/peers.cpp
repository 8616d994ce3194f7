// Thin wrappers through which the benchmarks call fplll and IT++ in their own process.
#include <fplll.h>
#include <itpp/itcomm.h>

#include <cmath>
#include <cstdint>
#include <vector>

namespace {

using Integers = std::vector<fplll::Z_NR<mpz_t>>;
fplll::ZZ_mat<mpz_t> basis;

Integers Coefficients(const double* target) {
  Integers point(basis.get_cols()), coefficients;
  for (int i = 0; i < basis.get_cols(); i++) point[i] = std::lround(target[i]);
  fplll::closest_vector(basis, point, coefficients);
  return coefficients;
}

struct Frame {
  itpp::bvec bits;
  itpp::mat channel;
  itpp::vec received;
};

// Four 16-QAM symbols as eight real ones, which is the form that sphere_decoding takes.
constexpr int kAntennas = 4, kReals = 2 * kAntennas, kLevels = 4;
std::vector<Frame> frames;

}  // namespace

extern "C" {

void FplllPrepare(const double* vectors, int dimension) {
  basis.resize(dimension, dimension);
  for (int i = 0; i < dimension * dimension; i++) basis[i / dimension][i % dimension] = std::lround(vectors[i]);
  fplll::bkz_reduction(basis, std::min(dimension, 20));
}

double FplllClosest(const double* target) { return Coefficients(target)[0].get_d(); }

double FplllSquaredDistance(const double* target) {
  const Integers coefficients = Coefficients(target);
  double sum = 0;
  for (int column = 0; column < basis.get_cols(); column++) {
    double miss = target[column];
    for (int row = 0; row < basis.get_rows(); row++) miss -= coefficients[row].get_d() * basis[row][column].get_d();
    sum += miss * miss;
  }
  return sum;
}

void ItppPrepare(int count, double decibels) {
  itpp::RNG_reset(1);
  itpp::ND_UPAM modulator(kReals, kLevels);
  // The real symbols have unit energy, twice that of the model's.
  const double gain = std::sqrt(std::pow(10, decibels / 10) / kAntennas / 2);
  frames.resize(count);
  for (Frame& frame : frames) {
    const itpp::cmat h = gain * itpp::randn_c(kAntennas, kAntennas);
    frame.bits = itpp::randb(2 * kReals);
    frame.channel = itpp::concat_vertical(itpp::concat_horizontal(real(h), -imag(h)), itpp::concat_horizontal(imag(h), real(h)));
    frame.received = frame.channel * modulator.modulate_bits(frame.bits) + std::sqrt(0.5) * itpp::randn(kReals);
  }
}

std::int64_t ItppBitErrors() {
  itpp::ND_UPAM modulator(kReals, kLevels);
  itpp::QLLRvec decided;
  std::int64_t errors = 0;
  for (const Frame& frame : frames) {
    // The starting radius is the quickest of those tried from 1.5 to 10.
    modulator.sphere_decoding(frame.received, frame.channel, 3, 1000, 1.5, decided);
    for (int bit = 0; bit < frame.bits.size(); bit++) errors += (decided[bit] < 0) != (frame.bits[bit] == 1);
  }
  return errors;
}
}
