//! Finds the names whose types the compiler may narrow, as `x` in `if (typeof x === 'string')`.
//!
//! Nothing here works out a narrowed type. A name counts as narrowed unless no statement that
//! mentions it could narrow it.

use oxc_ast::AstKind;
use oxc_ast::ast::Expression;
use oxc_semantic::{NodeId, SymbolId};
use oxc_span::GetSpan;

use super::Lowerer;

/// Through how many variables the compiler follows a condition.
const ALIASES: u8 = 5;

impl Lowerer<'_, '_> {
    /// Whether a name, or a member of it, is tested or assigned anywhere.
    pub(super) fn is_narrowed(&self, id: SymbolId) -> bool {
        self.has_narrowing_use(id, ALIASES)
    }

    /// Whether this mention of a name or of `this` could narrow it.
    pub(super) fn narrows(&self, mention: NodeId) -> bool {
        self.is_narrowing_use(mention, ALIASES)
    }

    fn has_narrowing_use(&self, id: SymbolId, aliases: u8) -> bool {
        if let Some(&known) = self.narrowed.borrow().get(&(id, aliases)) {
            return known;
        }
        let mut references = self.semantic.symbol_references(id);
        let found =
            references.any(|it| it.is_write() || self.is_narrowing_use(it.node_id(), aliases));
        self.narrowed.borrow_mut().insert((id, aliases), found);
        found
    }

    fn is_narrowing_use(&self, mention: NodeId, aliases: u8) -> bool {
        let nodes = self.semantic.nodes();
        let span = nodes.kind(mention).span();
        let verdict = |kind: AstKind| match kind {
            AstKind::AssignmentExpression(it) => {
                it.left.span().contains_inclusive(span).then_some(true)
            }
            // A test of `const isText = typeof x === 'string'` narrows `x`.
            AstKind::VariableDeclarator(variable) => Some(
                aliases > 0
                    && !variable.id.all_binding_identifiers(&mut |name| {
                        !self.has_narrowing_use(name.symbol_id(), aliases - 1)
                    }),
            ),
            // Any call that stands alone may be an assertion.
            AstKind::ExpressionStatement(it) => Some(match it.expression.get_inner_expression() {
                Expression::AssignmentExpression(_) => false,
                Expression::CallExpression(call) => !self.calls_object(call, "assign"),
                _ => true,
            }),
            AstKind::SequenceExpression(_)
            | AstKind::IfStatement(_)
            | AstKind::SwitchStatement(_)
            | AstKind::WhileStatement(_)
            | AstKind::DoWhileStatement(_)
            | AstKind::ForStatement(_)
            | AstKind::ForInStatement(_) => Some(true),
            AstKind::TSTypeQuery(_) | AstKind::TSTypeReference(_) => Some(false),
            other => (other.is_statement() || other.is_function_like()).then_some(false),
        };
        nodes.ancestor_kinds(mention).find_map(verdict) == Some(true)
    }
}
