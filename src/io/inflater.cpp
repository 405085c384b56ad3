#include "io/inflater.h"

#include <htslib/hfile.h>
#include <htslib/hts.h>
#include <htslib/hts_endian.h>

#include <cstdint>
#include <cstring>
#include <new>
#include <utility>

#include "io/input_error.h"

namespace rarescore {
namespace {

constexpr int kHeaderBytes = 18;
constexpr int kFooterBytes = 8;
constexpr std::size_t kBlocksAhead = 192;

bool starts_block(const std::uint8_t* header) {
  return std::memcmp(header, "\37\213\10\4", 4) == 0 &&
         std::memcmp(header + 10, "\6\0BC\2\0", 6) == 0;
}

}  // namespace

Inflater::Inflater(BGZF* stream, std::string path) : stream_(stream), path_(std::move(path)) {}

// False if what follows is not a BGZF block.
bool Inflater::fetch(Packed& block) {
  block.bytes.resize(kHeaderBytes);
  if (bgzf_compression(stream_) != bgzf ||
      hpeek(stream_->fp, block.bytes.data(), kHeaderBytes) != kHeaderBytes ||
      !starts_block(block.bytes.data()))
    return false;
  const int size = le_to_u16(&block.bytes[kHeaderBytes - 2]) + 1;
  block.address = htell(stream_->fp);
  block.bytes.resize(size);
  if (size < kHeaderBytes + kFooterBytes || hread(stream_->fp, block.bytes.data(), size) != size)
    refuse_damaged(path_);
  return true;
}

void Inflater::inflate(Packed& block) const {
  if (!block.decompressor) throw std::bad_alloc();
  const std::size_t footer = block.bytes.size() - kFooterBytes;
  if (libdeflate_deflate_decompress(block.decompressor.get(), &block.bytes[kHeaderBytes],
                                    footer - kHeaderBytes, block.plain.data(), block.plain.size(),
                                    &block.length) != LIBDEFLATE_SUCCESS ||
      libdeflate_crc32(0, block.plain.data(), block.length) != le_to_u32(&block.bytes[footer])) {
    refuse_damaged(path_);
  }
}

bool Inflater::load_block() {
  if (loaded_ == fetched_) {
    const bool is_shared = team_ != nullptr && team_->size() > 1;
    blocks_.resize(is_shared ? kBlocksAhead : 1);
    for (loaded_ = fetched_ = 0; fetched_ < blocks_.size() && fetch(blocks_[fetched_]);) ++fetched_;
    if (fetched_ == 0) return false;
    if (is_shared) {
      team_->for_each(fetched_, [&](std::size_t i) { inflate(blocks_[i]); });
    } else {
      inflate(blocks_[0]);
    }
  }
  const Packed& block = blocks_[loaded_++];
  if (static_cast<std::size_t>(stream_->block_offset) > block.length) refuse_damaged(path_);
  std::memcpy(stream_->uncompressed_block, block.plain.data(), block.length);
  stream_->block_address = block.address;
  stream_->block_length = static_cast<int>(block.length);
  consume(0);
  return true;
}

// A length of 0 marks a block that is not loaded. After a seek, the offset into it is already set.
std::string_view Inflater::available() {
  while (stream_->block_length == 0 && load_block()) {
  }
  if (stream_->block_offset >= stream_->block_length) {
    const int peeked = bgzf_peek(stream_);
    if (peeked == -1 && stream_->errcode == 0) return {};
    if (peeked < 0 || stream_->block_offset >= stream_->block_length) refuse_damaged(path_);
  }
  return {static_cast<const char*>(stream_->uncompressed_block) + stream_->block_offset,
          static_cast<std::size_t>(stream_->block_length - stream_->block_offset)};
}

void Inflater::consume(std::size_t count) {
  stream_->block_offset += static_cast<int>(count);
  if (stream_->block_offset < stream_->block_length) return;
  stream_->block_address = htell(stream_->fp);
  stream_->block_offset = stream_->block_length = 0;
}

// Memory grows only as the bytes turn up, whatever `count` claims.
void Inflater::read(std::size_t count, std::string& bytes) {
  bytes.clear();
  while (bytes.size() < count) {
    const std::string_view part = available().substr(0, count - bytes.size());
    if (part.empty()) refuse_damaged(path_);
    bytes.append(part);
    consume(part.size());
  }
}

}  // namespace rarescore
