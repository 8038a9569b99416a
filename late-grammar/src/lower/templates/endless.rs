//! Finds the templates that would expand without end, before any is expanded.
//!
//! A parameter *flows* to each parameter in whose argument it stands, and *grows* on the way unless
//! it is that whole argument. There are infinitely many instances just if a flow that grows lies on
//! a cycle, as in `w<T> = w<(T T)> | T;`.

use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::lower::Lowering;
use crate::model::ElementKind;
use crate::tables::Symbol;

pub fn check(lowering: &mut Lowering) {
    let templates = &mut lowering.templates;
    // The graph has a node for each parameter of each template.
    let mut first_node = vec![0];
    for (index, template) in templates.all.iter().enumerate() {
        first_node.push(first_node[index] + template.first.parameters.len());
    }
    let (mut flows, mut growing) = (Vec::new(), Vec::new());
    for (index, template) in templates.all.iter().enumerate().filter(|(_, it)| !it.is_faulty) {
        let mut elements = Vec::new();
        template.elements(lowering.model).for_each(|it| it.walk(&mut |inner| elements.push(inner)));
        for element in elements {
            let ElementKind::Call(call) = &element.kind else { continue };
            let callee = templates.by_name[call.name.text.as_str()];
            for (argument, to) in call.arguments.iter().zip(first_node[callee]..) {
                let grows = argument.bare().name().is_none();
                argument.walk(&mut |inner| {
                    if let Some(position) = inner.name().and_then(|it| template.parameters.get(it))
                    {
                        let from = first_node[index] + position;
                        flows.push((from as u32, Symbol(to as u32)));
                        growing.extend(grows.then_some((from, to, index, element.span)));
                    }
                });
            }
        }
    }
    let component_of = Graph::new(first_node[templates.all.len()], &flows).component_of;
    for (from, to, index, span) in growing {
        let template = &mut templates.all[index];
        if component_of[from] != component_of[to]
            || std::mem::replace(&mut template.is_faulty, true)
        {
            continue;
        }
        let name = &template.first.name.text;
        let parameter = &template.first.parameters[from - first_node[index]].name.text;
        let error = Diagnostic::error(span, format!("the template `{name}` expands without end"));
        lowering.diagnostics.push(error.with_help(format!(
            "this leads back to `{name}` with a larger argument each time; \
             pass `{parameter}` on as it is"
        )));
    }
}
