//! Vertices whose format is known only at run time.

use crate::driver::{Error, error::within};
use crate::layout::Format;
use crate::objects::buffer::attribute_range::AttributeRange;
use crate::objects::buffer::raw::{BufferUsage, Purpose, RawBuffer, element_range::ElementRange};
use crate::objects::buffer::vertex_data::{VertexData, sealed::Source};
use crate::objects::gpu::Gpu;
use crate::verify::vertex_type::VertexType;
use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;
use std::rc::{Rc, Weak};

/// Bytes as they come from a file, from which any number of attributes and arrays can draw.
///
/// ```
/// use layout_runtime::{ByteBuffer, Component, Conversion, Format, Gpu, Program, VertexArray};
///
/// # let gpu = Gpu::headless()?;
/// # let program = Program::builder(&gpu).vertex("#version 330
/// # in vec3 position; in vec2 uv; void main() { gl_Position = vec4(position, uv.x); }").build()?;
/// let data = ByteBuffer::new(&gpu, &[0; 48])?; // three vertices of 16 bytes
/// let position = data.attribute("position", Format::vector(Component::F32, 3, Conversion::Exact)?).stride(16);
/// let uv = data.attribute("uv", Format::vector(Component::U16, 2, Conversion::Normalized)?).offset(12).stride(16);
/// let mesh = VertexArray::builder(&gpu).vertices(&position).vertices(&uv).build(&program)?;
///
/// let too_many = VertexArray::builder(&gpu).vertices(&position).vertices(&uv.count(4)).build(&program);
/// assert!(too_many.unwrap_err().to_string().contains("`uv`"));
/// # Ok::<(), layout_runtime::Error>(())
/// ```
///
/// Every [`VertexArray`](crate::VertexArray) that uses it sees its changes, and keeps it alive. Uploads change only
/// the `GL_COPY_WRITE_BUFFER` binding, and `GL_COPY_READ_BUFFER` when they grow the buffer.
pub struct ByteBuffer(Rc<ByteData>);

struct ByteData {
    buffer: Rc<RawBuffer>,
    len: Cell<usize>,
    /// The attributes that arrays use. Each `write` updates their lengths, so that a draw need not work them out.
    attributes: RefCell<Vec<Weak<VertexData>>>,
}

/// One attribute in a [`ByteBuffer`], for [`vertices`](crate::VertexArrayBuilder::vertices) or
/// [`instances`](crate::VertexArrayBuilder::instances).
///
/// Its numbers may be anything. [`build`](crate::VertexArrayBuilder::build) refuses those that reach past the buffer
/// or past the device's limits.
#[must_use]
pub struct ByteAttribute {
    bytes: Rc<ByteData>,
    name: String,
    format: Format,
    location: Option<u32>,
    range: AttributeRange,
    /// This is made when a vertex array first uses the attribute.
    data: OnceCell<Rc<VertexData>>,
}

impl ByteBuffer {
    /// Uploads `bytes` to a new buffer.
    ///
    /// # Errors
    /// The buffer would be too large, or memory is short.
    pub fn new(gpu: &Gpu, bytes: &[u8]) -> Result<Self, Error> {
        let buffer = RawBuffer::new(gpu, Purpose::data::<Self>(BufferUsage::Static), bytes.len())?;
        buffer.upload(0, bytes)?;
        Ok(Self(Rc::new(ByteData { buffer, len: Cell::new(bytes.len()), attributes: RefCell::default() })))
    }

    /// Replaces all the bytes. Their number may change: an attribute with no [`count`](ByteAttribute::count) then has
    /// as many elements as fit, and a draw refuses to read those of another that are gone.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let ByteData { buffer, len, attributes } = &*self.0;
        let written = buffer.replace(bytes);
        // A failed allocation may have taken the old bytes away.
        len.set(if written.is_ok() { bytes.len() } else { len.get().min(buffer.size()) });
        attributes.borrow().iter().filter_map(Weak::upgrade).for_each(|attribute| attribute.fit_into(len.get()));
        written
    }

    /// Replaces the bytes from `offset` on, with one `glBufferSubData`.
    ///
    /// # Errors
    /// They reach past the end.
    pub fn write_at(&mut self, offset: usize, bytes: &[u8]) -> Result<(), Error> {
        within(|| "bytes".into(), offset..offset.saturating_add(bytes.len()), self.len())?;
        self.0.buffer.upload(offset, bytes)
    }

    /// Some of the bytes as the input `name`. They start at 0, are tightly packed, and are as many elements as fit,
    /// unless you say otherwise.
    pub fn attribute(&self, name: &str, format: Format) -> ByteAttribute {
        let range = AttributeRange { offset: 0, stride: format.size(), size: format.size(), count: None };
        ByteAttribute { bytes: self.0.clone(), name: name.into(), format, location: None, range, data: OnceCell::new() }
    }

    /// The number of bytes.
    pub fn len(&self) -> usize {
        self.0.len.get()
    }

    /// Whether there are no bytes.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The GL buffer, which stays the same for life.
    pub fn raw(&self) -> glow::Buffer {
        self.0.buffer.raw()
    }
}

impl ByteAttribute {
    /// The first element starts this many bytes into the buffer.
    pub fn offset(self, offset: usize) -> Self {
        let range = AttributeRange { offset, ..self.range };
        self.with_range(range)
    }

    /// Bytes from one element to the next. As in GL, 0 means tightly packed.
    pub fn stride(self, stride: usize) -> Self {
        let range = AttributeRange { stride: if stride == 0 { self.range.size } else { stride }, ..self.range };
        self.with_range(range)
    }

    /// The number of elements. The last one needs only its own bytes, not a whole stride.
    pub fn count(self, count: usize) -> Self {
        let range = AttributeRange { count: Some(count), ..self.range };
        self.with_range(range)
    }

    /// Feeds this location, whatever the input there is called.
    pub fn location(self, location: u32) -> Self {
        Self { location: Some(location), data: OnceCell::new(), ..self }
    }

    fn with_range(self, range: AttributeRange) -> Self {
        Self { range, data: OnceCell::new(), ..self }
    }
}

impl Source for ByteAttribute {
    fn data(&self) -> &Rc<VertexData> {
        self.data.get_or_init(|| {
            let ty = VertexType::single(&self.name, self.format, self.location, self.range.stride);
            let elements = ElementRange::new(self.bytes.buffer.clone(), self.range.offset, self.range.stride);
            let data = VertexData::new(ty, elements, Some(self.range));
            data.fit_into(self.bytes.len.get());
            let mut attributes = self.bytes.attributes.borrow_mut();
            if attributes.len() == attributes.capacity() {
                attributes.retain(|attribute| attribute.strong_count() > 0);
                let live = attributes.len();
                attributes.reserve(live);
            }
            attributes.push(Rc::downgrade(&data));
            data
        })
    }
}

impl fmt::Debug for ByteBuffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ByteBuffer").field("buffer", &self.0.buffer).field("len", &self.len()).finish()
    }
}

impl fmt::Debug for ByteAttribute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, format, location, range, .. } = self;
        f.debug_tuple("ByteAttribute").field(name).field(format).field(location).field(range).finish()
    }
}
