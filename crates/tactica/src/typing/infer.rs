//! The type of an expression, where its syntax leaves no doubt. Otherwise these give nothing.

use mnemonica_names::Name;

use super::Typer;
use super::ty::{ANY, BOOLEAN, Entity, Field, NUMBER, Root, STRING, Shape, Template, Ty};
use crate::link::{NodeId, Value};
use crate::names::constructor_type;
use crate::syntax::{Call, Declaration, Entry, Expr, Function, Symbol};

/// What becomes of a literal such as `'red'`.
#[derive(Clone, Copy, PartialEq)]
pub enum Literals {
    /// It is a `string`, as in a mutable field.
    Widen,
    /// It is `'red'`, as in a `const`; those within objects and arrays are widened.
    Keep,
    /// It is `'red'` at any depth, as under `as const`.
    Freeze,
}

impl<'m> Typer<'_, 'm> {
    pub(super) fn infer(&mut self, expr: &'m Expr, literals: Literals) -> Option<Ty> {
        let widen = literals == Literals::Widen;
        let inferred = self.step(|typer| {
            Some(match expr {
                Expr::Text(_) | Expr::Template(_) if widen => STRING,
                Expr::Number(_) if widen => NUMBER,
                Expr::Boolean(_) if widen => BOOLEAN,
                Expr::Text(text) => Ty::literal(text),
                Expr::Number(digits) => Ty::Atom(digits.to_string()),
                Expr::Boolean(flag) => Ty::Atom(flag.to_string()),
                Expr::Typed(ty) => typer.resolve(ty),
                Expr::Cast(parts) => typer.resolve(&parts.1),
                Expr::AsConst(inner) => typer.infer(inner, Literals::Freeze)?,
                Expr::This if typer.this.is_readable => typer.this.ty.clone(),
                Expr::Symbol(symbol) => typer.variable(*symbol, literals)?,
                Expr::Member(parts) => typer.read(&parts.0, &parts.1, literals)?,
                Expr::Call(call) => typer.call_result(call)?,
                Expr::New(call) => typer.new_result(call)?,
                Expr::Function(function) => typer.function_type(function)?,
                Expr::Class(class) => Ty::Query(typer.importable(class.symbol?)?),
                Expr::Object(entries) => typer.object(entries, literals)?,
                Expr::Array(elements) => typer.array(elements, literals)?,
                Expr::Plus(parts) => match [&parts.0, &parts.1].map(|it| typer.widened(it)) {
                    [Some(STRING), _] | [_, Some(STRING)] => STRING,
                    [Some(NUMBER), Some(NUMBER)] => NUMBER,
                    [Some(ANY), Some(ANY | NUMBER)] | [Some(NUMBER), Some(ANY)] => ANY,
                    _ => return None,
                },
                // A `bigint` mixes with nothing else.
                Expr::Arithmetic(operands) => {
                    let types: Vec<_> = operands.iter().map(|it| typer.widened(it)).collect();
                    let is_untyped = types.iter().all(|it| *it == Some(ANY));
                    (is_untyped || types.contains(&Some(NUMBER))).then_some(NUMBER)?
                }
                _ => return None,
            })
        });
        inferred.filter(|ty| *ty != Ty::Open)
    }

    pub(super) fn widened(&mut self, expr: &'m Expr) -> Option<Ty> {
        self.infer(expr, Literals::Widen)
    }

    fn variable(&mut self, symbol: Symbol, literals: Literals) -> Option<Ty> {
        let binding = self.linker.binding(symbol);
        // Nothing narrows one of the project's types.
        let is_narrowed =
            binding.is_doubtful && !matches!(self.linker.value(&binding.value), Value::Node(_));
        if is_narrowed || !binding.namespace.is_empty() {
            return None;
        }
        self.held(&binding.value, literals)
    }

    /// A value that was stored earlier, when `this` may have been another or had other fields.
    fn held(&mut self, value: &'m Expr, literals: Literals) -> Option<Ty> {
        let literals = match literals {
            Literals::Freeze => Literals::Keep,
            other => other,
        };
        let was_readable = std::mem::take(&mut self.this.is_readable);
        let ty = self.follow(value, |typer| typer.infer(value, literals));
        self.this.is_readable = was_readable;
        ty
    }

    /// `object[key]`
    fn read(&mut self, object: &'m Expr, key: &'m Expr, literals: Literals) -> Option<Ty> {
        let name = self.field_name(key)?;
        if matches!(object, Expr::This) {
            return self.own_field(&name);
        }
        if let Some(entity) = self.entity(object) {
            if let (Root::File(file), []) = (&entity.root, &entity.path[..]) {
                let export = self.linker.export(*file, &name)?;
                return self.held(export, literals);
            }
            if let [Declaration::Enum { members, .. }, ..] = self.declarations(&entity) {
                members.iter().find(|member| member.name == name)?;
                let path = Vec::from_iter((literals != Literals::Widen).then_some(name));
                return Some(Ty::Named(Entity { path, ..entity }, Vec::new()));
            }
        }
        match self.widened(object)? {
            ANY => Some(ANY),
            Ty::Array(_) | STRING if name.is("length") => Some(NUMBER),
            Ty::Instance(node) => self
                .field_of(Some(node), &name)
                .found()
                .map(Field::into_value),
            other => {
                let mut shape = Some(self.expand(other)).filter(|it| it.mixins.is_empty())?;
                shape.fields.swap_remove(&name).map(Field::into_value)
            }
        }
    }

    /// `this[name]`
    fn own_field(&mut self, name: &Name) -> Option<Ty> {
        if !self.this.is_readable || !self.this.shape.mixins.is_empty() {
            return None;
        }
        let ty = match self.this.shape.fields.get(name) {
            // An assignment narrows a union, whether it is written out or has a name.
            Some(own) if own.optional || own.ty.may_be_union() => return None,
            Some(own) => own.ty.clone(),
            None => self.field_of(self.this.parent, name).found()?.into_value(),
        };
        self.spend(ty.size()).then_some(ty)
    }

    fn object(&mut self, entries: &'m [Entry], literals: Literals) -> Option<Ty> {
        let readonly = literals == Literals::Freeze;
        let mut shape = Shape::default();
        for entry in entries {
            let Entry::Property { key, value, .. } = entry else {
                return None;
            };
            let ty = self.infer(value, if readonly { literals } else { Literals::Widen })?;
            let field = Field {
                readonly,
                ..Field::of(ty)
            };
            shape.fields.insert(self.field_name(key)?, field);
        }
        Some(Ty::Object(Box::new(shape)))
    }

    fn array(&mut self, elements: &'m [Expr], literals: Literals) -> Option<Ty> {
        if literals == Literals::Freeze {
            let mut tuple = Template::default().text("readonly [");
            for (index, element) in elements.iter().enumerate() {
                tuple = tuple
                    .text(if index == 0 { "" } else { ", " })
                    .ty(self.infer(element, literals)?);
            }
            return Some(tuple.text("]").finish_loose());
        }
        let types: Option<Vec<Ty>> = elements.iter().map(|it| self.widened(it)).collect();
        match Ty::union(types?) {
            Ty::Keyword("never") => Some(Ty::EmptyArray),
            // For a mix of objects, the compiler adds each one's keys to the others, and drops
            // subtypes.
            Ty::Union(members) if !members.iter().all(|it| matches!(it, Ty::Keyword(_))) => None,
            element => Some(Ty::Array(Box::new(element))),
        }
    }

    fn function_type(&mut self, function: &'m Function) -> Option<Ty> {
        self.with_generics(&function.generics, |typer, generics| {
            let result = typer
                .return_type(function)
                .filter(|_| function.this.is_none())?;
            let parameters = typer.parameter_list(generics.text("("), &function.parameters);
            Some(parameters.text(") => ").ty(result).finish_loose())
        })
    }

    fn return_type(&mut self, function: &'m Function) -> Option<Ty> {
        let is_silent = function.returns.is_empty() && !function.is_generator;
        match (&function.return_type, function.is_async) {
            (Some(written), _) => Some(self.resolve(written)),
            (None, false) => is_silent.then_some(Ty::Keyword("void")),
            (None, true) => is_silent.then(|| Ty::global("Promise", vec![Ty::Keyword("void")])),
        }
    }

    fn call_result(&mut self, call: &'m Call) -> Option<Ty> {
        if let Value::Node(node) = self.linker.call(call) {
            return self.registry_entry(node);
        }
        let declared = self.entity(&call.callee).filter(|it| it.path.is_empty());
        if let Some(Root::Symbol(symbol)) = declared.map(|entity| entity.root)
            && let binding = self.linker.binding(symbol)
            && let Expr::Function(function) = &binding.value
        {
            let is_plain = !binding.is_doubtful && function.generics.is_empty();
            // A type predicate is among the forms that are kept as text.
            let result = is_plain.then(|| self.return_type(function))?;
            return result.filter(|ty| !matches!(ty, Ty::Verbatim { .. }));
        }
        self.widened(&call.callee).filter(|callee| *callee == ANY)
    }

    /// The type of one of the project's types, as a value.
    fn registry_entry(&self, node: NodeId) -> Option<Ty> {
        let path = self.names.get(&node).map(|_| self.linker.tree.path(node))?;
        Some(Ty::Atom(constructor_type(
            self.label_of(node).as_deref(),
            &path,
        )))
    }

    fn new_result(&mut self, call: &'m Call) -> Option<Ty> {
        if let Value::Node(node) = self.linker.value(&call.callee) {
            let handler = self.linker.tree.node(node).definition?.handler;
            let is_at_hand = self.names.contains_key(&node) && !self.is_async(handler.body);
            return is_at_hand.then_some(Ty::Instance(node));
        }
        let (entity, arguments) = (self.settled_entity(&call.callee)?, &call.type_arguments);
        let is_whole = match (&entity.root, self.declarations(&entity)) {
            (&Root::Symbol(symbol), [Declaration::Class(class), ..]) => {
                !self.linker.binding(symbol).is_doubtful && class.generics.len() == arguments.len()
            }
            (Root::Global, _) => matches!(
                (&*entity.global_name()?, arguments.len()),
                ("Date" | "Error" | "RegExp", 0) | ("Set", 1) | ("Map", 2)
            ),
            _ => false,
        };
        is_whole.then(|| Ty::Named(entity, self.resolve_all(arguments)))
    }
}
