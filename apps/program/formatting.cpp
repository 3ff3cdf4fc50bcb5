/// Compiles {fmt} into the program. Debian has it only as a shared library, which would load the
/// shared C++ library too. With another version of {fmt}, the linker simply takes that library.
#include <fmt/core.h>

#if FMT_VERSION / 10000 == 9

#include <fmt/format-inl.h>

// The templates that its headers declare and do not define.
namespace fmt::detail {
template dragonbox::decimal_fp<float> dragonbox::to_decimal(float) noexcept;
template dragonbox::decimal_fp<double> dragonbox::to_decimal(double) noexcept;
template thousands_sep_result<char> thousands_sep_impl<char>(locale_ref);
template char decimal_point_impl<char>(locale_ref);
template void vformat_to<char>(buffer<char>&, string_view, format_args, locale_ref);
}  // namespace fmt::detail

#endif
