//! Where a table's positions come from: which columns, on which surface, and in what unit.

use super::groups;
use super::names::{EARTH, END, PLANE, Rank, Role, SIZE, START};
use super::roles::Roles;
use super::units::{DEGREE, METRE, Measure, Quantity, Scale};
use crate::poses::options::{Options, Subject};
use opra_relation::excerpt;

/// The numbers in it are columns.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    /// x and y, longitude and latitude, a corner of a box, or a dipole's start.
    pub(crate) columns: [usize; 2],
    pub(super) centre: Centre,
    pub(crate) is_on_earth: bool,
    /// The back and the front of the body, if two points give the heading.
    pub(super) body: Option<[[usize; 2]; 2]>,
}

/// How the position follows from the place's columns.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Centre {
    Itself,
    /// They are the least corner of a box of this width and height.
    OfSize([usize; 2]),
    /// It is halfway from them to this other corner or point.
    Midway([usize; 2]),
}

impl Place {
    pub(super) fn new(roles: &Roles, subject: Subject, options: &Options) -> Result<Self, String> {
        let with_advice = |cause: String| cause + &groups::advice(&roles.written, options);
        if subject != Subject::Dipoles && options.box_corner {
            return Self::of_box(roles);
        }
        if subject != Subject::Dipoles && (options.front.is_some() || options.back.is_some()) {
            return Self::of_body(roles, options).map_err(with_advice);
        }
        let is_on_earth = is_on_earth(roles, subject)?;
        let wanted = if is_on_earth { EARTH } else { plane_position(subject) };
        let columns = roles.require_all(wanted).map_err(with_advice)?;
        Ok(Self { columns, centre: Centre::Itself, is_on_earth, body: None })
    }

    fn of_box(roles: &Roles) -> Result<Self, String> {
        let has_start = roles.rank(&START).is_some() && !roles.is_given(Role::X);
        let columns = roles.require_all(if has_start { START } else { PLANE })?;
        let has_end = roles.rank(&END).is_some() && !roles.is_given(Role::Width);
        let centre =
            if has_end { Centre::Midway(roles.require_all(END)?) } else { Centre::OfSize(roles.require_all(SIZE)?) };
        Ok(Self { columns, centre, is_on_earth: false, body: None })
    }

    /// The position is x and y if the table has them, and else halfway between the two points.
    fn of_body(roles: &Roles, options: &Options) -> Result<Self, String> {
        let point = |name: &Option<String>| match name {
            Some(name) => point_called(name, roles),
            None => roles.require_all(PLANE),
        };
        let [back, front] = [point(&options.back)?, point(&options.front)?];
        if back == front {
            return Err("the front and the back of the body are the same point".into());
        }
        let body = Some([back, front]);
        Ok(if roles.rank(&PLANE).is_some() {
            Self { columns: roles.require_all(PLANE)?, centre: Centre::Itself, is_on_earth: false, body }
        } else {
            Self { columns: back, centre: Centre::Midway(front), is_on_earth: false, body }
        })
    }

    /// With its two axes exchanged.
    pub(super) fn swapped(self) -> Self {
        let swap = |[x, y]: [usize; 2]| [y, x];
        let centre = match self.centre {
            Centre::Itself => Centre::Itself,
            Centre::OfSize(size) => Centre::OfSize(swap(size)),
            Centre::Midway(other) => Centre::Midway(swap(other)),
        };
        Self { columns: swap(self.columns), centre, body: self.body.map(|body| body.map(swap)), ..self }
    }

    /// Every column that it reads.
    pub(super) fn all_columns(self) -> Vec<usize> {
        let mut columns = self.columns.to_vec();
        if let Centre::OfSize(more) | Centre::Midway(more) = self.centre {
            columns.extend(more);
        }
        columns.extend(self.body.iter().flatten().flatten());
        columns
    }

    /// Sets the scales that bring longitude and latitude to degrees.
    pub(super) fn scale_to_degrees(self, roles: &Roles, scales: &mut [Scale]) -> Result<(), String> {
        for (column, role) in self.columns.into_iter().zip(EARTH) {
            if let Some(length) = roles.names[column].unit.known().filter(|unit| unit.quantity == Quantity::Length) {
                let name = excerpt(&roles.written[column]);
                return Err(format!(
                    "`{name}` is in {}, and so no angle: give --column x=NAME --column y=NAME",
                    length.name()
                ));
            }
            let stated = roles.unit(column, role)?.unwrap_or(DEGREE);
            scales[column] = Scale::new(stated, DEGREE).unwrap_or_default();
        }
        Ok(())
    }
}

/// Sets the scales that bring lengths to one unit, and gives it if any is stated. That is the unit of the
/// tables `before`, or else the columns' own, or metres if they differ.
pub(super) fn scale_lengths(
    columns: &[usize],
    before: Option<Measure>,
    roles: &Roles,
    scales: &mut [Scale],
) -> Result<Option<Measure>, String> {
    let units = || columns.iter().map(|&column| &roles.names[column].unit);
    let is_angle = |unit: Measure| matches!(unit.quantity, Quantity::Degrees | Quantity::Radians);
    if units().any(|unit| unit.known().is_some_and(is_angle)) && !roles.is_given(Role::X) {
        let [x, y] = [0, 1].map(|axis| excerpt(&roles.written[columns[axis]]));
        return Err(format!(
            "`{x}` and `{y}` are angles: give --column lon=NAME --column lat=NAME for the Earth, \
             or --column x=NAME for a plane"
        ));
    }
    // One unit for all makes no difference to any angle, whatever it is.
    if units().all(|unit| unit.known().is_none() && Some(unit) == units().next()) {
        return Ok(None);
    }
    let mut stated = Vec::new();
    for &column in columns {
        stated.push(roles.unit(column, Role::X)?);
    }
    let Some(&first) = stated.iter().flatten().next() else { return Ok(None) };
    let own = if stated.iter().flatten().all(|&unit| unit == first) { first } else { METRE };
    let wanted = before.unwrap_or(own);
    for (&column, unit) in columns.iter().zip(stated) {
        let unit = unit.unwrap_or(first);
        scales[column] = Scale::new(unit, wanted).ok_or_else(|| {
            let name = excerpt(&roles.written[column]);
            format!(
                "`{name}` is in {}, which does not convert to the {} of other positions",
                unit.name(),
                wanted.name()
            )
        })?;
    }
    Ok(Some(wanted))
}

/// The columns of a point of the body.
fn point_called(point: &str, roles: &Roles) -> Result<[usize; 2], String> {
    let column = |axis: &str| {
        let columns = || 0..roles.names.len();
        let mut found: Vec<usize> = columns().filter(|&column| roles.names[column].is_of_point(point, axis)).collect();
        if found.is_empty() {
            found.extend(columns().filter(|&column| roles.names[column].ends_with_point(point, axis)));
        }
        match found[..] {
            [only] => Ok(only),
            [] => Err(format!("no column is the {axis} of the point `{}`: found {}", excerpt(point), roles.found())),
            _ => Err(format!("several columns are the {axis} of the point `{}`", excerpt(point))),
        }
    };
    Ok([column("x")?, column("y")?])
}

/// The roles of a position on the plane.
pub(super) fn plane_position(subject: Subject) -> [Role; 2] {
    if subject == Subject::Dipoles { START } else { PLANE }
}

/// The roles that place a row on the plane.
pub(super) fn plane_coordinates(subject: Subject) -> Vec<Role> {
    if subject == Subject::Dipoles { [START, END].concat() } else { PLANE.to_vec() }
}

/// Whether positions are longitude and latitude. For points and dipoles that is an error.
fn is_on_earth(roles: &Roles, subject: Subject) -> Result<bool, String> {
    let is_on_earth = match (roles.rank(&plane_coordinates(subject)), roles.rank(&EARTH)) {
        // With only one of the two, the error that follows names the other.
        (None, _) => EARTH.iter().any(|&role| roles.rank(&[role]).is_some()),
        (Some(Rank::Given), _) => false,
        (Some(_), Some(Rank::Given)) | (Some(Rank::Loose), Some(_)) => true,
        (Some(Rank::Literal), _) | (Some(_), None | Some(Rank::Loose)) => false,
        (Some(_), Some(_)) if subject != Subject::Poses => false,
        (Some(_), Some(_)) => {
            return Err("the file has x and y as well as longitude and latitude: \
                choose with --column x=NAME or --column lon=NAME"
                .into());
        }
    };
    if is_on_earth && subject != Subject::Poses {
        return Err(format!(
            "this calculus is of the plane, but the file has longitude and latitude: project them to {}",
            subject.numbers().join(", ")
        ));
    }
    Ok(is_on_earth)
}
