//! Gets a model to the shaders. Each of its buffers is uploaded once, as it is, and serves all the attributes.
//! Indices get buffers of their own, as WebGL demands, which also lets each draw check them.

use crate::Result;
use crate::model::{Model, view_of};
use glam::{Mat4, Vec3, Vec4};
use gltf::accessor::{DataType, Dimensions};
use gltf::mesh::Mode;
use gltf::{Accessor, Semantic};
use layout_runtime::{ByteAttribute, ByteBuffer, Component, Conversion, Format, Gpu, IndexBuffer, Primitive, Program};
use layout_runtime::{UniformArray, UniformBuffer, VertexArray};
use shader::{Camera, MAX_JOINTS, Material, Node, Skin};
use std::collections::BTreeSet;

mod shader {
    layout_runtime::shader_types!("shaders/mesh.vert", "shaders/mesh.frag", math = glam, constants, program);
}

const CAMERA_BINDING: u32 = 0;
const NODE_BINDING: u32 = 1;
const SKIN_BINDING: u32 = 2;
const MATERIAL_BINDING: u32 = 3;

/// One of a mesh's primitives.
struct Part {
    array: VertexArray,
    primitive: Primitive,
    material: usize,
    /// Of its bounding box.
    corners: Vec<Vec3>,
    /// Those that move it, if its node has a skin.
    joints: BTreeSet<usize>,
}

/// A node that has a mesh.
struct Instance {
    mesh: usize,
    matrix: Mat4,
    skin: Option<usize>,
}

/// Returns the matrix with which it drew.
pub fn draw(gpu: &Gpu, model: &Model) -> Result<Mat4> {
    let document = &model.document;
    let program = shader::program(gpu).build()?;
    let buffers = model.buffers.iter().map(|bytes| Ok(ByteBuffer::new(gpu, bytes)?)).collect::<Result<Vec<_>>>()?;
    let world = model.world_matrices()?;
    let poses = document.skins().map(|skin| pose(model, &skin, &world)).collect::<Result<Vec<_>>>()?;
    let instances = Vec::from_iter(document.nodes().filter_map(|node| {
        Some(Instance {
            mesh: node.mesh()?.index(),
            matrix: world[node.index()]?,
            skin: node.skin().map(|skin| skin.index()),
        })
    }));
    let used = BTreeSet::from_iter(instances.iter().map(|instance| instance.mesh));
    let parts = |mesh: gltf::Mesh<'_>| {
        let is_used = used.contains(&mesh.index());
        let parts =
            mesh.primitives().filter(|_| is_used).map(|primitive| part(gpu, &program, model, &buffers, &primitive));
        Ok(parts.collect::<Result<Vec<_>>>().map_err(|error| format!("mesh {}: {error}", mesh.index()))?)
    };
    let meshes = document.meshes().map(parts).collect::<Result<Vec<_>>>()?;

    let mut corners = Vec::new();
    for instance in &instances {
        for part in &meshes[instance.mesh] {
            let matrices = match instance.skin {
                Some(skin) => {
                    let pose =
                        |joint: &usize| poses[skin].get(*joint).ok_or(format!("skin {skin} has no joint {joint}"));
                    part.joints.iter().map(pose).collect::<std::result::Result<_, _>>()?
                }
                None => vec![&instance.matrix],
            };
            for matrix in matrices {
                corners.extend(part.corners.iter().map(|corner| matrix.transform_point3(*corner)));
            }
        }
    }
    let view_projection = looking_at(corners.into_iter()).ok_or("the scene has no mesh to draw")?;

    let camera = UniformBuffer::new(gpu, &Camera { view_projection })?;
    let nodes = instances.iter().map(|instance| Node { model: instance.matrix, is_skinned: instance.skin.is_some() });
    let nodes = UniformArray::new(gpu, &Vec::from_iter(nodes))?;
    // The last skin and the last material are for meshes that have none.
    let skins = poses
        .iter()
        .map(Vec::as_slice)
        .chain([&[][..]])
        .map(|pose| Skin { matrices: std::array::from_fn(|joint| pose.get(joint).copied().unwrap_or_default()) });
    let skins = UniformArray::new(gpu, &Vec::from_iter(skins))?;
    let colors = document.materials().map(|material| material.pbr_metallic_roughness().base_color_factor().into());
    let materials = colors.chain([Vec4::ONE]).map(|base_color| Material { base_color });
    let materials = UniformArray::new(gpu, &Vec::from_iter(materials))?;
    camera.attach(&program, "Camera", CAMERA_BINDING)?;
    nodes.attach(&program, "Node", NODE_BINDING)?;
    skins.attach(&program, "Skin", SKIN_BINDING)?;
    materials.attach(&program, "Material", MATERIAL_BINDING)?;

    program.bind();
    for (index, instance) in instances.iter().enumerate() {
        nodes.bind(index, NODE_BINDING)?;
        skins.bind(instance.skin.unwrap_or(poses.len()), SKIN_BINDING)?;
        for part in &meshes[instance.mesh] {
            materials.bind(part.material, MATERIAL_BINDING)?;
            part.array.draw(part.primitive).map_err(|error| format!("mesh {}: {error}", instance.mesh))?;
        }
    }
    Ok(view_projection)
}

fn part(
    gpu: &Gpu,
    program: &Program,
    model: &Model,
    buffers: &[ByteBuffer],
    part: &gltf::Primitive<'_>,
) -> Result<Part> {
    // An attribute takes the place of the constant of its name.
    let mut builder = VertexArray::builder(gpu)
        .constant("normal", &Vec3::ZERO)
        .constant("color", &Vec4::ONE)
        .constant("joints", &[0_u32; 4])
        .constant("weights", &Vec4::X);
    for (semantic, accessor) in part.attributes() {
        let name = match semantic {
            Semantic::Positions if accessor.dimensions() != Dimensions::Vec3 => {
                return Err("its POSITION is not a VEC3".into());
            }
            Semantic::Positions => "position",
            Semantic::Normals => "normal",
            Semantic::Colors(0) => "color",
            Semantic::Joints(0) => "joints",
            Semantic::Weights(0) => "weights",
            Semantic::Weights(_) => {
                return Err("it has more than the four joints for each vertex that the shader takes".into());
            }
            _ => continue,
        };
        builder = builder.vertices(&attribute(buffers, name, &accessor)?);
    }
    if let Some(accessor) = part.indices() {
        builder = match (accessor.dimensions(), accessor.data_type()) {
            (Dimensions::Scalar, DataType::U8) => {
                builder.indices(&IndexBuffer::<u8>::new(gpu, &model.indices(&accessor)?)?)
            }
            (Dimensions::Scalar, DataType::U16) => {
                builder.indices(&IndexBuffer::<u16>::new(gpu, &model.indices(&accessor)?)?)
            }
            (Dimensions::Scalar, DataType::U32) => {
                builder.indices(&IndexBuffer::<u32>::new(gpu, &model.indices(&accessor)?)?)
            }
            _ => return Err(format!("accessor {} holds no indices", accessor.index()).into()),
        };
    }
    let primitive = match part.mode() {
        Mode::Points => Primitive::Points,
        Mode::Lines => Primitive::Lines,
        Mode::LineLoop => Primitive::LineLoop,
        Mode::LineStrip => Primitive::LineStrip,
        Mode::Triangles => Primitive::Triangles,
        Mode::TriangleStrip => Primitive::TriangleStrip,
        Mode::TriangleFan => Primitive::TriangleFan,
    };
    let material = part.material().index().unwrap_or(model.document.materials().len());
    let array = builder.build(program)?;
    let joints = match (part.get(&Semantic::Joints(0)), part.get(&Semantic::Weights(0))) {
        (Some(joints), Some(weights)) => model.weighted_joints(&joints, &weights)?,
        _ => BTreeSet::from([0]),
    };
    Ok(Part { array, primitive, material, corners: corners(part), joints })
}

/// `build` trusts none of the file's numbers.
fn attribute(buffers: &[ByteBuffer], name: &str, accessor: &Accessor<'_>) -> Result<ByteAttribute> {
    let view = view_of(accessor)?;
    let component = match accessor.data_type() {
        DataType::I8 => Component::I8,
        DataType::U8 => Component::U8,
        DataType::I16 => Component::I16,
        DataType::U16 => Component::U16,
        DataType::U32 => Component::U32,
        DataType::F32 => Component::F32,
    };
    let conversion = match component {
        Component::F32 => Conversion::Exact,
        _ if name == "joints" => Conversion::Exact,
        _ if accessor.normalized() => Conversion::Normalized,
        _ => Conversion::Cast,
    };
    let format = Format::vector(component, accessor.dimensions().multiplicity(), conversion);
    let whole = buffers[view.buffer().index()].attribute(name, format.map_err(|error| format!("`{name}`: {error}"))?);
    Ok(whole
        .offset(view.offset().saturating_add(accessor.offset()))
        .stride(view.stride().unwrap_or(0))
        .count(accessor.count()))
}

fn corners(part: &gltf::Primitive<'_>) -> Vec<Vec3> {
    let Some(positions) = part.get(&Semantic::Positions) else { return Vec::new() };
    // The bounds are in the stored units.
    let unit = match positions.data_type() {
        DataType::I8 if positions.normalized() => 127.0,
        DataType::U8 if positions.normalized() => 255.0,
        DataType::I16 if positions.normalized() => 32767.0,
        DataType::U16 if positions.normalized() => 65535.0,
        _ => 1.0,
    };
    let gltf::mesh::Bounds { min, max } = part.bounding_box();
    let corner =
        |bits: usize| Vec3::from_array(std::array::from_fn(|axis| if bits >> axis & 1 == 0 { min } else { max }[axis]));
    (0..8).map(|bits| corner(bits) / unit).collect()
}

/// For each joint, the way from the mesh to the world.
fn pose(model: &Model, skin: &gltf::Skin<'_>, world: &[Option<Mat4>]) -> Result<Vec<Mat4>> {
    if skin.joints().count() > MAX_JOINTS {
        return Err(format!(
            "skin {} has more than the {MAX_JOINTS} joints that the shader has room for",
            skin.index()
        )
        .into());
    }
    let inverses = skin.inverse_bind_matrices().map_or(Ok(Vec::new()), |accessor| model.matrices(&accessor))?;
    let inverses = inverses.into_iter().chain(std::iter::repeat(Mat4::IDENTITY));
    Ok(skin.joints().zip(inverses).map(|(joint, inverse)| world[joint.index()].unwrap_or_default() * inverse).collect())
}

/// A view of all the points, from a little to the right of the front and above it.
fn looking_at(points: impl Iterator<Item = Vec3> + Clone) -> Option<Mat4> {
    let low = points.clone().reduce(Vec3::min)?;
    let high = points.reduce(Vec3::max)?;
    let center = low.midpoint(high);
    let radius = low.distance(center).max(1e-6);
    let eye = center + Vec3::new(0.4, 0.3, 1.0).normalize() * 3.0 * radius;
    let projection = glam::camera::rh::proj::opengl::perspective(0.7, 1.0, radius, 5.0 * radius);
    Some(projection * glam::camera::rh::view::look_at_mat4(eye, center, Vec3::Y))
}
