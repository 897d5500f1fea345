package web

import (
	"errors"
	"net/url"
	"slices"
	"strings"

	"pregresso/shared/ident"
)

// Form is a person's answers and what is wrong with them. The layout lists the problems of a view
// that embeds one.
type Form struct {
	Values   url.Values
	problems []Problem
}

// Problem is a text's key, and the id of the field that it is about, if any.
type Problem struct {
	Field, Key string
	// Characters or Digits is how many were typed, where a count helps to find the slip.
	Characters, Digits int
}

// Link is the route of the form that the person should use instead, if any.
func (p Problem) Link() string {
	return map[string]string{ident.ErrIsSTP.Key: "/stp", ident.ErrIsFiscal.Key: "/card"}[p.Key]
}

// Value is what was typed in a field, cut to a size that a page can repeat. The cut text is still
// too long for any parser.
func (f Form) Value(name string) string {
	value := f.Values.Get(name)
	return strings.ToValidUTF8(value[:min(len(value), ident.MaxInput+8)], "\uFFFD")
}

// Problems lists what is wrong, in the order of the page.
func (f Form) Problems() []Problem { return f.problems }

// Problem is the first problem with one of the fields, or nil.
func (f Form) Problem(fields ...string) *Problem {
	if i := slices.IndexFunc(f.problems, func(p Problem) bool { return slices.Contains(fields, p.Field) }); i >= 0 {
		return &f.problems[i]
	}
	return nil
}

// Invalid reports whether anything is wrong.
func (f Form) Invalid() bool { return len(f.problems) > 0 }

// With returns the form with one more problem. The field is "" for one about the form as a whole.
func (f Form) With(field, key string) Form {
	problem := Problem{Field: field, Key: key}
	switch key {
	case ident.ErrFiscalLength.Key, ident.ErrFiscalCheck.Key, ident.ErrProvisionalCheck.Key, "problem.receipt":
		problem.Characters, _ = ident.Count(f.Value(field))
	case ident.ErrCardLength.Key, ident.ErrSTPLength.Key:
		_, problem.Digits = ident.Count(f.Value(field))
	}
	f.problems = append(slices.Clip(f.problems), problem)
	return f
}

// Check notes the error, if any, that a parser of package ident gave for a field.
func (f *Form) Check(field string, err error) {
	if problem, ok := errors.AsType[*ident.Problem](err); ok {
		*f = f.With(field, problem.Key)
	}
}

// Translating reports whether the language switcher posted the answers, as it does where scripts are
// off. The page must then show them again, unchecked. It does so for a form with the id "answers",
// on a page whose view is a [Form] or has a method KeepsAnswers.
func (f Form) Translating() bool { return f.Values.Has("translate") }

// Field is what the partials need to draw one question. Label and Hint are keys.
type Field struct {
	Form
	Name, Label, Hint string
}

// Field describes a question of this form.
func (f Form) Field(name, label, hint string) Field { return Field{f, name, label, hint} }
