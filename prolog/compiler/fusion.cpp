#include "prolog/compiler/fusion.hpp"

#include <algorithm>

namespace culprit::prolog {
namespace {

struct Fusion {
  Op fused;
  std::size_t length;
  std::array<Op, 4> run;
};

/// The first that fits is taken.
constexpr auto fusions = std::to_array<Fusion>({
    {Op::GetListNewNewWake, 4, {Op::GetList, Op::UnifyVariable, Op::UnifyVariable, Op::Wake}},
    {Op::GetListNewNew, 3, {Op::GetList, Op::UnifyVariable, Op::UnifyVariable}},
    {Op::GetListOldNew, 3, {Op::GetList, Op::UnifyValue, Op::UnifyVariable}},
    {Op::GetListOldOld, 3, {Op::GetList, Op::UnifyValue, Op::UnifyValue}},
    {Op::PutListOldOld, 3, {Op::PutList, Op::UnifyValue, Op::UnifyValue}},
    {Op::MatchThreeNew,
     4,
     {Op::HasFunctor, Op::UnifyVariable, Op::UnifyVariable, Op::UnifyVariable}},
    {Op::MatchTwoNew, 3, {Op::HasFunctor, Op::UnifyVariable, Op::UnifyVariable}},
    {Op::GetListConstantNew, 3, {Op::GetList, Op::UnifyConstant, Op::UnifyVariable}},
    {Op::GetStructureThreeNew,
     4,
     {Op::GetStructure, Op::UnifyVariable, Op::UnifyVariable, Op::UnifyVariable}},
    {Op::GetStructureTwoNew, 3, {Op::GetStructure, Op::UnifyVariable, Op::UnifyVariable}},
    {Op::PutStructureTwoOld, 3, {Op::PutStructure, Op::UnifyValue, Op::UnifyValue}},
    {Op::VariableSaveCall, 3, {Op::PutVariable, Op::Save, Op::Call}},
    {Op::UnifyThreeNew, 3, {Op::UnifyVariable, Op::UnifyVariable, Op::UnifyVariable}},
    {Op::LoadThree, 3, {Op::Load, Op::Load, Op::Load}},
    {Op::LoadDeallocateExecute, 3, {Op::Load, Op::Deallocate, Op::Execute}},
    {Op::UnifyNewOld, 2, {Op::UnifyVariable, Op::UnifyValue}},
    {Op::UnifyOldNew, 2, {Op::UnifyValue, Op::UnifyVariable}},
    {Op::WakeLess, 2, {Op::Wake, Op::Less}},
    {Op::WakeLessOrEqual, 2, {Op::Wake, Op::LessOrEqual}},
    {Op::GetChoiceTryElse, 2, {Op::GetChoice, Op::TryElse}},
    {Op::UnifyTwoNew, 2, {Op::UnifyVariable, Op::UnifyVariable}},
    {Op::UnifyTwoOld, 2, {Op::UnifyValue, Op::UnifyValue}},
    {Op::ConstantTwo, 2, {Op::PutConstant, Op::PutConstant}},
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
    {Op::ConstantLessOrEqual, 2, {Op::PutConstant, Op::LessOrEqual}},
    {Op::UnifyTwoSlots, 2, {Op::UnifySlot, Op::UnifySlot}},
    {Op::LoadVariable, 2, {Op::Load, Op::PutVariable}},
    {Op::WakeNeckCut, 2, {Op::Wake, Op::NeckCut}},
    {Op::GetConstantProceed, 2, {Op::GetConstant, Op::Proceed}},
});

/// For each instruction, a bit for each run that starts with it.
constexpr auto fusions_from = [] {
  static_assert(fusions.size() <= 64);
  std::array<std::uint64_t, static_cast<std::size_t>(Op::Exhausted) + 1> bits{};
  for (std::size_t place = 0; place < fusions.size(); ++place) {
    bits[static_cast<std::size_t>(fusions[place].run[0])] |= std::uint64_t{1} << place;
  }
  return bits;
}();

const Fusion* fusion_at(std::span<const Instruction> code) {
  for (auto rest = fusions_from[static_cast<std::size_t>(code[0].op)]; rest != 0;
       rest &= rest - 1) {
    const Fusion& fusion = fusions[static_cast<std::size_t>(std::countr_zero(rest))];
    if (fusion.length <= code.size() &&
        std::equal(fusion.run.begin(), fusion.run.begin() + fusion.length, code.begin(),
                   [](Op op, const Instruction& instruction) { return op == instruction.op; })) {
      return &fusion;
    }
  }
  return nullptr;
}

}  // namespace

void fuse(std::span<Instruction> code) {
  while (!code.empty()) {
    const Fusion* fusion = fusion_at(code);
    if (fusion != nullptr) {
      code[0].op = fusion->fused;
    }
    code = code.subspan(fusion != nullptr ? fusion->length : 1);
  }
}

}  // namespace culprit::prolog
