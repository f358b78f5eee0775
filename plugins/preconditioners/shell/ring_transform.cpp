#include "shell/ring_transform.hpp"

namespace poise {

RingTransform::RingTransform(const MeridianJacobian& meridian)
    : block_(&meridian.stage->lattice),
      ranks_(meridian.layer.get()),
      odd_(odd_along(*meridian.stage, azimuth)),
      fields_(meridian.fields),
      length_(block_->cells[azimuth]),
      field_stride_(round_up(block_->size[0])),
      fft_(length_, fields_ * field_stride_) {
  const int all_modes = length_ / 2 + 1;
  const int count = ranks_->size();
  for (int m = ranks_->rank(); m < all_modes; m += count) {
    modes_.push_back(m);
  }
  const std::size_t parts = std::size_t{2} * fields_;
  const std::size_t own = parts * block_->size[0] * block_->size[colatitude];
  spectrum_.resize(own * all_modes);
  received_.resize((meridian.slab.count() * parts - own) * modes_.size());
  std::size_t ours = 0;
  Out theirs = received_.data();
  std::vector<Stretch> sent(count);
  std::vector<Stretch> received(count);
  for (int rank = 0; rank < count; ++rank) {
    const Lattice other = block_->of_rank(block_->place[0] + rank * block_->ranks[0]);
    const std::size_t first = std::size_t{1} * other.offset[colatitude] * meridian.levels;
    const std::size_t cells = std::size_t{1} * other.size[colatitude] * meridian.levels;
    const int modes = (all_modes - rank + count - 1) / count;
    if (rank == ranks_->rank()) {
      peers_.push_back({first, cells, spectrum_.data() + ours, ours});
    } else {
      peers_.push_back({first, cells, theirs, ours});
      sent[rank] = {ours, own * modes};
      received[rank] = {static_cast<std::size_t>(theirs - received_.data()),
                        cells * parts * modes_.size()};
      theirs += received[rank].length;
    }
    ours += own * modes;
  }
  if (count > 1) {
    exchange_ = ranks_->plan(sent, received);
  }
}

Out RingTransform::amplitudes(int m, int ring, int field) {
  const int count = ranks_->size();
  const std::size_t plane = std::size_t{2} * (m / count) * fields_ + field;
  return &spectrum_[peers_[m % count].ours + (plane * block_->size[1] + ring) * block_->size[0]];
}

void RingTransform::fetch(int m, int ring) {
  for (int field = 0; field < 2 * fields_ && 2 * m <= length_; ++field) {
    prefetch(amplitudes(m, ring, field), block_->size[0]);
  }
}

/// With z the transform of a + i b, those of a and b are (z_m + z*_-m)/2 and (z_m - z*_-m)/2i.
void RingTransform::separate(int ring) {
  const int width = block_->size[0];
  for (int m = 0; m <= length_ / 2; ++m) {
    fetch(m + 1, ring);
    for (int field = 0; field < fields_; ++field) {
      const bool odd = odd_[field] != 0;
      const In ahead = fft_.mode(m) + std::ptrdiff_t{field} * field_stride_;
      const In behind = fft_.mode((length_ - m) % length_) + std::ptrdiff_t{field} * field_stride_;
      const Out cosine = amplitudes(m, ring, odd ? field + fields_ : field);
      const Out sine = amplitudes(m, ring, odd ? field : field + fields_);
      const double scale = 0.5 / length_;
      const double sign = odd ? -scale : scale;
      const auto first = [=](std::ptrdiff_t i) {
        cosine[i] = sign * (ahead[i] + behind[i]);
        sine[i] = scale * (ahead[i + 1] - behind[i + 1]);
      };
      vectorized(width / 2, [=](std::ptrdiff_t pair) {
        const std::ptrdiff_t i = 2 * pair;
        first(i);
        cosine[i + 1] = sign * (ahead[i + 1] + behind[i + 1]);
        sine[i + 1] = scale * (behind[i] - ahead[i]);
      });
      if (width % 2 != 0) {
        first(width - 1);
      }
    }
  }
}

void RingTransform::merge(int ring) {
  const int width = block_->size[0];
  for (int m = 0; m <= length_ / 2; ++m) {
    fetch(m + 1, ring);
    // These modes are real but for rounding, which must not leak into the partner.
    const bool real = m == 0 || 2 * m == length_;
    for (int field = 0; field < fields_; ++field) {
      const bool odd = odd_[field] != 0;
      const Out ahead = fft_.mode(m) + std::ptrdiff_t{field} * field_stride_;
      const Out behind = fft_.mode((length_ - m) % length_) + std::ptrdiff_t{field} * field_stride_;
      const In cosine = amplitudes(m, ring, odd ? field + fields_ : field);
      const In sine = amplitudes(m, ring, odd ? field : field + fields_);
      const double sign = odd ? -1 : 1;
      const auto join = [=](std::ptrdiff_t i, double next_cosine, double next_sine) {
        const double here_cosine = sign * cosine[i];
        const double here_sine = sine[i];
        ahead[i] = here_cosine - next_sine;
        ahead[i + 1] = sign * next_cosine + here_sine;
        behind[i] = here_cosine + next_sine;
        behind[i + 1] = sign * next_cosine - here_sine;
      };
      if (real) {
        vectorized(width, [=](int i) { ahead[i] = sign * cosine[i]; });
        std::fill(ahead + width, ahead + field_stride_, 0.0);
        continue;
      }
      vectorized(width / 2, [=](std::ptrdiff_t pair) {
        join(2 * pair, cosine[2 * pair + 1], sine[2 * pair + 1]);
      });
      if (width % 2 != 0) {
        join(width - 1, 0, 0);
      }
    }
  }
}

template <class Copy>
void RingTransform::for_each_run(int index, const Copy& copy) {
  for (const Peer& peer : peers_) {
    Out stored = peer.theirs + peer.cells * 2 * fields_ * index;
    for (int field = 0; field < 2 * fields_; ++field, stored += peer.cells) {
      copy(stored, field, peer.first, peer.cells);
    }
  }
}

void RingTransform::get(int index, ModeValues& values) {
  for_each_run(index, [&](In stored, int field, std::size_t first, std::size_t count) {
    std::copy_n(stored, count, &values[field][first]);
  });
}

void RingTransform::put(int index, const ModeValues& values) {
  for_each_run(index, [&](Out stored, int field, std::size_t first, std::size_t count) {
    std::copy_n(&values[field][first], count, stored);
  });
}

void RingTransform::forward(const StageVector& vector) {
  for (int ring = 0; ring < block_->size[colatitude]; ++ring) {
    for (int k = 0; k < length_; ++k) {
      const int row = block_->row({0, ring, k});
      vector.read(row, fft_.row(k), field_stride_);
      for (int field = 0; field < fields_ && block_->size[0] % 2 != 0; ++field) {
        fft_.row(k)[field * field_stride_ + block_->size[0]] = 0;
      }
    }
    fft_.forward();
    separate(ring);
  }
  if (exchange_) {
    exchange_->forward(spectrum_.data(), received_.data());
  }
}

void RingTransform::backward(const StageVector& vector) {
  if (exchange_) {
    exchange_->backward(spectrum_.data(), received_.data());
  }
  for (int ring = 0; ring < block_->size[colatitude]; ++ring) {
    merge(ring);
    fft_.backward();
    for (int k = 0; k < length_; ++k) {
      const int row = block_->row({0, ring, k});
      vector.write(row, fft_.row(k), field_stride_);
    }
  }
}

void RingTransform::read(const StageVector& vector, ModeValues& values) {
  const std::ptrdiff_t width = block_->size[0];
  for (int ring = 0; ring < block_->size[colatitude]; ++ring) {
    vector.read(block_->row({0, ring, 0}), fft_.row(0), field_stride_);
    with_widest_vectors([&] {
      for (int field = 0; field < fields_; ++field) {
        const bool odd = odd_[field] != 0;
        each(block_->size[0],
             [sign = odd ? -1.0 : 1.0, in = fft_.row(0) + std::ptrdiff_t{field} * field_stride_,
              cosine = &values[odd ? field + fields_ : field][ring * width],
              sine = &values[odd ? field : field + fields_][ring * width]](int i) {
               cosine[i] = sign * in[i];
               sine[i] = 0;
             });
      }
    });
  }
}

void RingTransform::write(const ModeValues& values, const StageVector& vector) {
  const std::ptrdiff_t width = block_->size[0];
  for (int ring = 0; ring < block_->size[colatitude]; ++ring) {
    with_widest_vectors([&] {
      for (int field = 0; field < fields_; ++field) {
        const bool odd = odd_[field] != 0;
        const Out out = fft_.row(0) + std::ptrdiff_t{field} * field_stride_;
        each(block_->size[0], [sign = odd ? -1.0 : 1.0, out,
                               cosine = &values[odd ? field + fields_ : field][ring * width]](
                                  int i) { out[i] = sign * cosine[i]; });
        std::fill(out + width, out + field_stride_, 0.0);
      }
    });
    vector.write(block_->row({0, ring, 0}), fft_.row(0), field_stride_);
  }
}

}  // namespace poise
