//! Runs of instructions that the machine executes in one dispatch.
//!
//! Fusing changes only the first opcode of a run. The later instructions stay in place, so a jump
//! into the middle is fine, and the machine composes each fused handler from the plain ones.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::instruction::Opcode;

/// Hands the fused runs to another macro. They were chosen by counting executed sequences.
macro_rules! with_fusions {
    ($consumer:ident) => {
        $consumer! {
            [Add Add] [Add BindValue Proceed] [Add PutConst Modulo]
            [AddConst AddConst] [AddConst BindTop] [AddConst BindTop WriteConst WriteNearby]
            [AddConst Execute] [AddConst GetValue] [AddConst Multiply]
            [Allocate Branch] [Allocate Save] [Allocate Save Call] [Allocate Save Move]
            [Allocate Save PutVar Save] [Allocate Save PutVar Save Call] [Allocate Save Save]
            [Allocate Save Save Call] [Allocate Save Save Move]
            [Allocate Save Save PutVar Save Call] [Allocate Save Save Save]
            [Allocate Save Save Save Call] [Allocate Save Save Save Move]
            [Allocate Save Save Save Save]
            [Arg Arg]
            [BindConst BindConst Proceed] [BindConst BindTop] [BindConst Proceed]
            [BindConst Return]
            [BindTop WriteConst] [BindTop WriteConst WriteVar]
            [BindTop WriteConst WriteVar WriteVar] [BindTop WriteNearby WriteVar]
            [BindTop WriteNearby WriteVar WriteConst WriteValue WriteValue]
            [BindTop WriteValue WriteConst] [BindTop WriteValue WriteVar]
            [BindTop WriteValue WriteVar Execute] [BindTop WriteValue WriteVar IfCompare]
            [BindTop WriteValue WriteVar Move Execute] [BindTop WriteVar WriteVar]
            [BindValue BindValue BindValue] [BindValue BindValue Proceed] [BindValue Proceed]
            [Branch Load] [Branch LoadResult] [Branch Mark Save Save Move] [Branch Save]
            [Branch Save Call] [Branch WriteConst WriteValue WriteValue PutBuilt PutVar]
            [CaseConst BindConst Proceed] [CaseConst BindTop] [CaseConst BindValue Proceed]
            [CaseConst GetValue Proceed] [CaseConst Proceed]
            [CaseList CaseList] [CaseList CaseList Open Read] [CaseList CaseList Read Read]
            [CaseList IfMayUnify] [CaseList IfMayUnify Try GetValue] [CaseList Read]
            [CaseList Read AddConst Execute] [CaseList Read CaseConst] [CaseList Read CaseList]
            [CaseList Read CaseStructure] [CaseList Read IfMayUnify]
            [CaseList Read IfMayUnify Try GetValue] [CaseList Read Read] [CaseList Read Read Add]
            [CaseList Read Read Allocate] [CaseList Read Read BindTop WriteVar WriteVar]
            [CaseList Read Read GetList Read Read] [CaseList Read Read GetStructure Read]
            [CaseList Read Read Try] [CaseList Try] [CaseList Try GetValue]
            [CaseStructure Open Read Read] [CaseStructure Proceed] [CaseStructure Read]
            [CaseStructure Read CaseConst] [CaseStructure Read Read]
            [CaseStructure Read Read Allocate Save] [CaseStructure Read Read Read]
            [CaseStructure Try]
            [Cut Fail]
            [Deallocate Execute]
            [EnterCatch Allocate Save Call]
            [GetConst BindConst Proceed] [GetConst BindValue Proceed] [GetConst GetList Read]
            [GetConst Proceed]
            [GetList Read] [GetList Read GetValue] [GetList Read GetValue Read] [GetList Read Read]
            [GetList Read Read GetList] [GetList Read Read GetStructure Read]
            [GetStructure Read] [GetStructure Read GetConst] [GetStructure Read GetList]
            [GetStructure Read GetValue] [GetStructure Read GetValue Read] [GetStructure Read Read]
            [GetStructure Read Read Read Read]
            [GetValue BindValue Proceed] [GetValue Execute] [GetValue Proceed] [GetValue Read]
            [GetValue Return]
            [IfCompare AddConst] [IfCompare Execute] [IfCompare Proceed]
            [IfCompareConst AddConst] [IfCompareConst GetValue]
            [IfMayUnify Try GetValue]
            [IfNotIdentical Execute]
            [IfType Allocate Save Save Branch CaseStructure] [IfType BindValue Proceed]
            [IfType CaseStructure] [IfType Cut Proceed] [IfType Decompose Jump] [IfType IfType]
            [IfUnequal AddConst Execute] [IfUnequal LoadResult] [IfUnequal Subtract IfUnequal]
            [Load Add] [Load AddConst] [Load AddConst Load Deallocate Execute]
            [Load AddConst Load Load] [Load AddConst Load Load Deallocate Execute]
            [Load AddConst LoadResult Load Deallocate Execute] [Load BindTop]
            [Load BindValue Return] [Load Call] [Load Cut] [Load Cut Fail] [Load Cut LoadResult]
            [Load Cut Return] [Load Deallocate Execute] [Load ExitCatch Return] [Load Load]
            [Load Load Deallocate Execute] [Load Load Load] [Load Load Load Deallocate Execute]
            [Load Load Load Load Deallocate Execute] [Load Load LoadResult] [Load Load WriteConst]
            [Load LoadResult] [Load LoadResult Add] [Load LoadResult Call]
            [Load LoadResult Deallocate Execute] [Load LoadResult Load Deallocate Execute]
            [Load PutVar] [Load PutVar Save Call] [Load PutVar Save PutVar]
            [LoadResult Add Load] [LoadResult AddConst] [LoadResult Call]
            [LoadResult Deallocate Execute] [LoadResult IfType] [LoadResult IfUnequal]
            [LoadResult Load] [LoadResult Load Deallocate Execute]
            [LoadResult Load Load Deallocate Execute] [LoadResult LoadResult]
            [LoadResult LoadResult Add] [LoadResult LoadResult Call] [LoadResult PutVar]
            [LoadResult PutVar Save Call] [LoadResult Quotient]
            [Mark Allocate Save Save]
            [Modulo IfCompareConst]
            [Move Call] [Move Deallocate Execute] [Move Execute] [Move Load Call]
            [Move Load Deallocate Execute] [Move Move] [Move Move Call] [Move Move Execute]
            [Move Move Move Execute] [Move Move Move Move Execute] [Move PutConst Execute]
            [Move PutVar Save Call] [Move PutVar Save PutVar Save Call]
            [Multiply BindValue Proceed]
            [Open Read] [Open Read CaseList] [Open Read Execute] [Open Read Read]
            [Open Read Read BindTop] [Open Read Read CaseStructure] [Open Read Read IfType]
            [Open Read Read Open Read Read] [Open Read Try]
            [Order PutConst IfIdentical]
            [PutBuilt Allocate Save Save Branch] [PutBuilt Call] [PutBuilt PutVar] [PutBuilt Save]
            [PutBuilt Save Call]
            [PutConst Allocate Save Save PutVar PutVar] [PutConst Arg] [PutConst Call]
            [PutConst Execute] [PutConst IfIdentical] [PutConst IfIdentical Proceed]
            [PutConst IfUnify] [PutConst Load Arg] [PutConst LoadResult]
            [PutConst LoadResult IfIdentical] [PutConst LoadResult Multiply] [PutConst Modulo]
            [PutConst Modulo IfCompareConst] [PutConst Move] [PutConst Multiply]
            [PutConst PutConst] [PutConst PutConst WriteNearby WriteConst] [PutConst PutVar]
            [PutConst PutVar Save Call] [PutConst Quotient]
            [PutVar Call] [PutVar PutConst Call] [PutVar PutVar] [PutVar Save] [PutVar Save Call]
            [PutVar Save Move PutVar Save Call] [PutVar Save PutVar Save Call]
            [Qualify Execute]
            [Read CaseConst] [Read GetStructure Read Read] [Read IfIdentical]
            [Read Move Move Execute] [Read Read] [Read Read Allocate Save Save Save]
            [Read Read BindTop WriteConst WriteVar WriteVar] [Read Read Read]
            [Retry BindConst Proceed]
            [Save Branch Save] [Save Load Call] [Save Save] [Save Save PutVar Save Call]
            [Save Save Save Branch] [Save Save Save Save Save]
            [Subtract Subtract]
            [Trust AddConst IfCompare Execute] [Trust Allocate] [Trust BindConst]
            [Trust BindConst Proceed] [Trust IfCompare] [Trust Load]
            [Trust Load Deallocate Execute] [Trust Load Load] [Trust Load Load Deallocate]
            [Trust Load Load Deallocate Execute] [Trust LoadResult Load Deallocate Execute]
            [Trust Open Read Execute] [Trust Open Read Read] [Trust Return]
            [Try BindConst Proceed] [Try BindValue] [Try BindValue Proceed] [Try GetList]
            [Try GetStructure]
            [Verify Jump] [Verify Verify Jump]
            [WriteConst Proceed] [WriteConst PutBuilt] [WriteConst WriteConst]
            [WriteConst WriteConst WriteConst WriteConst]
            [WriteConst WriteConst WriteNearby WriteConst] [WriteConst WriteNearby]
            [WriteConst WriteNearby PutBuilt] [WriteConst WriteNearby WriteConst WriteNearby]
            [WriteConst WriteNearby WriteNearby] [WriteConst WriteNearby WriteNearby PutBuilt]
            [WriteConst WriteSlot] [WriteConst WriteSlot WriteSlot]
            [WriteConst WriteSlot WriteSlot PutBuilt] [WriteConst WriteValue]
            [WriteConst WriteValue PutBuilt] [WriteConst WriteValue PutBuilt Call]
            [WriteConst WriteValue WriteNearby] [WriteConst WriteValue WriteValue]
            [WriteConst WriteValue WriteValue PutBuilt]
            [WriteConst WriteValue WriteValue PutBuilt Execute]
            [WriteConst WriteValue WriteValue WriteValue PutBuilt]
            [WriteConst WriteValue WriteValue WriteVar] [WriteConst WriteValue WriteVar]
            [WriteConst WriteVar] [WriteConst WriteVar Execute] [WriteConst WriteVar Jump]
            [WriteConst WriteVar WriteValue]
            [WriteNearby PutBuilt] [WriteNearby WriteConst] [WriteNearby WriteConst WriteConst]
            [WriteNearby WriteConst WriteConst WriteConst WriteNearby WriteNearby]
            [WriteNearby WriteConst WriteNearby WriteConst]
            [WriteNearby WriteConst WriteNearby WriteValue] [WriteNearby WriteNearby]
            [WriteNearby WriteNearby WriteConst] [WriteNearby WriteNearby WriteNearby]
            [WriteNearby WriteValue] [WriteNearby WriteValue WriteConst]
            [WriteNearby WriteValue WriteConst WriteNearby] [WriteNearby WriteVar]
            [WriteNearby WriteVar WriteConst WriteValue WriteNearby]
            [WriteResult PutBuilt] [WriteResult WriteConst PutBuilt] [WriteResult WriteNearby]
            [WriteResult WriteResult PutBuilt] [WriteResult WriteSlot PutBuilt]
            [WriteSlot WriteConst PutBuilt] [WriteSlot WriteNearby] [WriteSlot WriteResult]
            [WriteSlot WriteResult PutBuilt] [WriteSlot WriteSlot PutBuilt]
            [WriteValue Proceed] [WriteValue PutBuilt] [WriteValue WriteConst PutBuilt]
            [WriteValue WriteNearby] [WriteValue WriteValue] [WriteValue WriteValue Proceed]
            [WriteValue WriteValue PutBuilt Execute] [WriteValue WriteVar]
            [WriteValue WriteVar Verify Jump]
            [WriteVar WriteConst] [WriteVar WriteConst Jump] [WriteVar WriteNearby]
            [WriteVar WriteVar] [WriteVar WriteVar Jump] [WriteVar WriteVar PutBuilt]
        }
    };
}
pub(crate) use with_fusions;

macro_rules! list_fusions {
    ($([$($name:ident)*])*) => {
        /// The opcode of the run at each position is `Opcode::COUNT` plus that position.
        pub(crate) const FUSIONS: &[&[Opcode]] = &[$(&[$(Opcode::$name,)*],)*];
    };
}
with_fusions!(list_fusions);

/// For each first two opcodes, the positions of the runs that start with them.
static BY_START: LazyLock<FxHashMap<&[Opcode], Vec<usize>>> = LazyLock::new(|| {
    let mut runs = FxHashMap::<_, Vec<_>>::default();
    for (position, run) in FUSIONS.iter().enumerate() {
        runs.entry(&run[..2]).or_default().push(position);
    }
    runs
});

/// For each instruction, the opcode and length of the run that reaches the end in fewest dispatches.
pub(super) fn choose(opcodes: &[Opcode]) -> Vec<(u16, usize)> {
    let mut choices = vec![(0, 1); opcodes.len()];
    let mut dispatches = vec![0; opcodes.len() + 1];
    for (start, &opcode) in opcodes.iter().enumerate().rev() {
        let candidates = opcodes.get(start..start + 2).and_then(|pair| BY_START.get(pair));
        let fused = candidates
            .into_iter()
            .flatten()
            .filter(|&&position| opcodes[start..].starts_with(FUSIONS[position]))
            .map(|&position| ((Opcode::COUNT + position) as u16, FUSIONS[position].len()));
        let cost = |&(_, length): &(u16, usize)| (dispatches[start + length], usize::MAX - length);
        choices[start] = fused.chain([(opcode as u16, 1)]).min_by_key(cost).unwrap_or_default();
        dispatches[start] = 1 + dispatches[start + choices[start].1];
    }
    choices
}
