//! The lineage algorithms. They give names and positions, and leave values in JavaScript.

use napi::Env;
use napi_derive::napi;

use super::error::Result;
use super::realm::{Realm, Value};
use crate::chain::fields::Property;
use crate::chain::lineage::explain;
use crate::chain::lineage::graph::{Graph, Language, Node};
use crate::chain::lineage::outline::{Kind, Outline, Step, Type};
use crate::chain::lineage::walk::{self, Relatives};
use crate::error::Error;
use crate::name::Name;

/// The names that one step has.
#[napi(object, object_to_js = false)]
pub struct StepNames {
    /// The fields that it set or deleted.
    #[napi(ts_type = "string[]")]
    pub fields: Vec<Name>,
    /// Whatever else would hide a parent's field.
    #[napi(ts_type = "string[]")]
    pub others: Vec<Name>,
}

/// Each field of a chain, listed nearest step first, with the steps that give it a value.
#[napi(catch_unwind, ts_return_type = "[field: string, steps: number[]][]")]
pub fn explain_fields(steps: Vec<StepNames>) -> Vec<(Name, Vec<u32>)> {
    let properties = |StepNames { fields, others }| {
        let fields = fields.into_iter().map(|name| (name, true));
        let all = fields.chain(others.into_iter().map(|name| (name, false)));
        all.map(|(name, is_listed)| Property { name, is_listed })
            .collect()
    };
    let steps: Vec<_> = steps.into_iter().map(properties).collect();
    explain::explain(&steps)
        .into_iter()
        .map(|(field, origins)| (field, narrow(origins)))
        .collect()
}

/// Calls `visit` once for each instance that `heads` lead to. Instances are known by numbers.
#[napi(
    catch_unwind,
    ts_args_type = "heads: number[], visit: (instance: number) => [held: number[], parent: number | null]"
)]
pub fn walk_instances<'call>(env: &'call Env, heads: Vec<u32>, visit: Value<'call>) -> Result<()> {
    let realm = Realm::new(env);
    walk::walk(&heads, |instance| {
        let (held, parent) = realm.read(realm.call(visit, [realm.value(instance)?])?)?;
        Ok(Relatives { held, parent })
    })
}

/// One box of a graph.
#[napi(object, object_to_js = false)]
pub struct GraphNode {
    /// The path of its type.
    #[napi(ts_type = "string")]
    pub title: Name,
    /// The names listed under the title.
    #[napi(ts_type = "string[]")]
    pub fields: Vec<Name>,
    /// The names listed after those, struck out.
    #[napi(ts_type = "string[]")]
    pub removed: Option<Vec<Name>>,
    /// The position of the box that points to this one.
    pub parent: Option<u32>,
}

/// The text of a graph in the language called `format`.
#[napi(catch_unwind)]
pub fn draw_graph(
    #[napi(ts_arg_type = "string")] format: Name,
    nodes: Vec<GraphNode>,
) -> Result<String> {
    let language = Language::named(&format).map_err(Error::from)?;
    let nodes: Vec<_> = nodes
        .into_iter()
        .map(|node| Node {
            title: node.title,
            fields: node.fields,
            removed: node.removed.unwrap_or_default(),
            parent: node.parent.map(widen),
        })
        .collect();
    Ok(Graph(language, &nodes).to_string())
}

/// A type that a snapshot names.
#[napi(object, object_to_js = false)]
pub struct OutlineType {
    /// Its dotted path.
    #[napi(ts_type = "string")]
    pub path: Name,
    /// The path of the only type that it may stand on, if `strictChain` sets one.
    #[napi(ts_type = "string")]
    pub required_parent: Option<Name>,
}

/// What a snapshot has of a step.
#[napi]
pub enum StepKind {
    /// Its fields.
    Fields,
    /// Its fields and its arguments.
    Arguments,
    /// Its error.
    Failure,
    /// The name of a live instance.
    Live,
}

impl From<StepKind> for Kind {
    fn from(kind: StepKind) -> Self {
        match kind {
            StepKind::Fields => Self::Fields,
            StepKind::Arguments => Self::Arguments,
            StepKind::Failure => Self::Failure,
            StepKind::Live => Self::Live,
        }
    }
}

/// A snapshot without its values. The steps come as columns, which are cheaper to pass.
#[napi(object, object_to_js = false)]
pub struct SnapshotOutline {
    /// The types, each once.
    pub types: Vec<OutlineType>,
    /// For each step, a position in `types`.
    pub type_indices: Vec<u32>,
    /// For each step, the position of its parent, or -1.
    pub parents: Vec<i32>,
    /// For each step, what the snapshot has of it.
    pub kinds: Vec<StepKind>,
}

impl From<SnapshotOutline> for Outline {
    fn from(given: SnapshotOutline) -> Self {
        let types = given.types.into_iter().map(|it| Type {
            path: it.path,
            required_parent: it.required_parent,
        });
        let columns = given.type_indices.into_iter().zip(given.parents);
        let steps = columns.zip(given.kinds);
        let steps = steps.map(|((type_index, parent), kind)| Step {
            type_index: widen(type_index),
            parent: parent.try_into().ok(),
            kind: kind.into(),
        });
        Self {
            types: types.collect(),
            steps: steps.collect(),
        }
    }
}

/// Checks every chain of a snapshot, and gives all the steps, each after its parent.
#[napi(catch_unwind)]
pub fn restore_order(outline: SnapshotOutline) -> Result<Vec<u32>> {
    let order = Outline::from(outline).restore_order();
    Ok(narrow(order.map_err(Error::from)?))
}

/// The steps to construct so as to get the `wanted` ones, in an order that works. `holds` is a
/// run of pairs: a step or a shared value, and one that it holds.
#[napi(catch_unwind)]
pub fn replay_order(
    outline: SnapshotOutline,
    wanted: Vec<u32>,
    holds: Vec<u32>,
) -> Result<Vec<u32>> {
    let wanted: Vec<_> = wanted.into_iter().map(widen).collect();
    let holds = holds.as_chunks().0.iter();
    let holds = holds.map(|&[holder, held]| (widen(holder), widen(held)));
    let order = Outline::from(outline).replay_order(&wanted, holds);
    Ok(narrow(order.map_err(Error::from)?))
}

fn widen(position: u32) -> usize {
    position as usize
}

/// Positions in a JavaScript array always fit.
fn narrow(positions: Vec<usize>) -> Vec<u32> {
    positions.into_iter().map(|it| it as u32).collect()
}
