//! The lineage algorithms. They take and give names and positions, never a field's value.

use napi_derive::napi;

use super::error::Result;
use crate::chain::lineage::graph::{Graph, Language, Node};
use crate::chain::lineage::outline::{Outline, Step, Type};
use crate::chain::lineage::{explain, private_state};
use crate::error::Error;
use crate::name::Name;

/// The names that one step has.
#[napi(object, object_to_js = false)]
pub struct StepNames {
    /// The instance's own enumerable fields.
    #[napi(ts_type = "string[]")]
    pub fields: Vec<Name>,
    /// Whatever else would hide a parent's field.
    #[napi(ts_type = "string[]")]
    pub others: Vec<Name>,
}

/// Each field of a chain, listed nearest step first, with the steps that give it a value.
#[napi(catch_unwind, ts_return_type = "[field: string, steps: number[]][]")]
pub fn explain_fields(steps: Vec<StepNames>) -> Vec<(Name, Vec<u32>)> {
    let steps: Vec<_> = steps
        .into_iter()
        .map(|StepNames { fields, others }| explain::Names { fields, others })
        .collect();
    explain::explain(&steps)
        .into_iter()
        .map(|(field, origins)| (field, narrow(origins)))
        .collect()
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

/// A snapshot without its values. The steps come as columns, which are cheaper to pass.
#[napi(object, object_to_js = false)]
pub struct SnapshotOutline {
    /// The types, each once.
    pub types: Vec<OutlineType>,
    /// For each step, a position in `types`.
    pub type_indices: Vec<u32>,
    /// For each step, the position of its parent, or -1.
    pub parents: Vec<i32>,
    /// For each step, whether its arguments were saved.
    pub have_arguments: Vec<bool>,
}

impl From<SnapshotOutline> for Outline {
    fn from(given: SnapshotOutline) -> Self {
        let types = given.types.into_iter().map(|it| Type {
            path: it.path,
            required_parent: it.required_parent,
        });
        let columns = given.type_indices.into_iter().zip(given.parents);
        let steps = columns.zip(given.have_arguments);
        let steps = steps.map(|((type_index, parent), has_arguments)| Step {
            type_index: widen(type_index),
            parent: parent.try_into().ok(),
            has_arguments,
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

/// The name of a private member that the class with this source gives its instances.
#[napi(catch_unwind)]
pub fn first_private_member(source: String) -> Option<String> {
    private_state::first_private_member(&source).map(str::to_owned)
}

fn widen(position: u32) -> usize {
    position as usize
}

/// Positions in a JavaScript array always fit.
fn narrow(positions: Vec<usize>) -> Vec<u32> {
    positions.into_iter().map(|it| it as u32).collect()
}
