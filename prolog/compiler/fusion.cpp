#include "prolog/compiler/fusion.hpp"

#include <algorithm>

namespace culprit::prolog {
namespace {

struct Fusion {
  Op fused;
  std::size_t length;
  std::array<Op, 3> run;
};

/// The longer ones first.
constexpr auto fusions = std::to_array<Fusion>({
    {Op::GetListNewNew, 3, {Op::GetList, Op::UnifyVariable, Op::UnifyVariable}},
    {Op::GetListOldNew, 3, {Op::GetList, Op::UnifyValue, Op::UnifyVariable}},
    {Op::GetListOldOld, 3, {Op::GetList, Op::UnifyValue, Op::UnifyValue}},
    {Op::PutListOldOld, 3, {Op::PutList, Op::UnifyValue, Op::UnifyValue}},
    {Op::UnifyThreeNew, 3, {Op::UnifyVariable, Op::UnifyVariable, Op::UnifyVariable}},
    {Op::LoadThree, 3, {Op::Load, Op::Load, Op::Load}},
    {Op::UnifyTwoNew, 2, {Op::UnifyVariable, Op::UnifyVariable}},
    {Op::UnifyTwoOld, 2, {Op::UnifyValue, Op::UnifyValue}},
    {Op::LoadTwo, 2, {Op::Load, Op::Load}},
    {Op::MoveTwo, 2, {Op::Move, Op::Move}},
    {Op::MoveExecute, 2, {Op::Move, Op::Execute}},
    {Op::AllocateSave, 2, {Op::Allocate, Op::Save}},
    {Op::SaveCall, 2, {Op::Save, Op::Call}},
    {Op::DeallocateExecute, 2, {Op::Deallocate, Op::Execute}},
    {Op::DeallocateProceed, 2, {Op::Deallocate, Op::Proceed}},
    {Op::ConstantEqual, 2, {Op::PutConstant, Op::Equal}},
    {Op::ConstantLess, 2, {Op::PutConstant, Op::Less}},
    {Op::ConstantIdentical, 2, {Op::PutConstant, Op::Identical}},
    {Op::GetConstantProceed, 2, {Op::GetConstant, Op::Proceed}},
});

}  // namespace

void fuse(std::span<Instruction> code) {
  while (!code.empty()) {
    const auto* fusion = std::find_if(fusions.begin(), fusions.end(), [&](const Fusion& each) {
      return each.run[0] == code[0].op && each.length <= code.size() && each.run[1] == code[1].op &&
             (each.length == 2 || each.run[2] == code[2].op);
    });
    if (fusion != fusions.end()) {
      code[0].op = fusion->fused;
    }
    code = code.subspan(fusion != fusions.end() ? fusion->length : 1);
  }
}

}  // namespace culprit::prolog
