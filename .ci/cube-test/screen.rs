//! The X server that `xvfb-run` starts. It has no window manager, so this does that job too.

use crate::picture::Picture;
use glam::Vec3;
use x11rb::CURRENT_TIME;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    Atom, ClientMessageEvent, ConfigureWindowAux, ConnectionExt, EventMask, ImageFormat, ImageOrder, InputFocus,
    KEY_PRESS_EVENT, KeyPressEvent, Keycode, MapState, Window,
};
use x11rb::rust_connection::RustConnection;

/// In the keymap that Xvfb starts with.
const ESCAPE: Keycode = 9;

#[derive(Clone, Copy)]
pub struct Size {
    pub width: u16,
    pub height: u16,
}

pub struct Screen {
    server: RustConnection,
    root: Window,
}

impl Screen {
    pub fn connect() -> Self {
        let (server, screen) = RustConnection::connect(None).expect("no X server; run .ci/cube");
        let root = server.setup().roots[screen].root;
        Self { server, root }
    }

    pub fn shown_window(&self) -> Option<Window> {
        let windows = self.server.query_tree(self.root).unwrap().reply().unwrap().children;
        windows.into_iter().find(|&window| {
            let attributes = self.server.get_window_attributes(window).unwrap().reply();
            attributes.is_ok_and(|attributes| attributes.map_state == MapState::VIEWABLE)
        })
    }

    /// Holds up the server's other clients, so that the example does not draw frames that nobody looks at.
    pub fn while_frozen<T>(&self, work: impl FnOnce() -> T) -> T {
        self.server.grab_server().unwrap().check().unwrap();
        let result = work();
        self.server.ungrab_server().unwrap().check().unwrap();
        result
    }

    pub fn picture(&self, window: Window) -> Picture {
        let geometry = self.server.get_geometry(window).unwrap().reply().unwrap();
        let size = Size { width: geometry.width, height: geometry.height };
        let image = self.server.get_image(ImageFormat::Z_PIXMAP, window, 0, 0, size.width, size.height, !0).unwrap();
        let bytes = image.reply().unwrap().data;
        assert_eq!(self.server.setup().image_byte_order, ImageOrder::LSB_FIRST);
        let (pixels, _) = bytes.as_chunks();
        let colors = pixels.iter().map(|&[blue, green, red, _]| Vec3::new(red.into(), green.into(), blue.into()));
        Picture { size, colors: colors.collect() }
    }

    pub fn resize(&self, window: Window, size: Size) {
        let change = ConfigureWindowAux::new().width(u32::from(size.width)).height(u32::from(size.height));
        self.server.configure_window(window, &change).unwrap().check().unwrap();
    }

    /// As a click on the close button does.
    pub fn ask_to_close(&self, window: Window) {
        let request = [self.atom("WM_DELETE_WINDOW"), CURRENT_TIME, 0, 0, 0];
        self.send(window, ClientMessageEvent::new(32, window, self.atom("WM_PROTOCOLS"), request));
    }

    pub fn press_escape(&self, window: Window) {
        self.server.set_input_focus(InputFocus::PARENT, window, CURRENT_TIME).unwrap().check().unwrap();
        let key = KeyPressEvent { response_type: KEY_PRESS_EVENT, detail: ESCAPE, event: window, ..Default::default() };
        self.send(window, key);
    }

    fn atom(&self, name: &str) -> Atom {
        self.server.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom
    }

    fn send(&self, window: Window, event: impl Into<[u8; 32]>) {
        self.server.send_event(false, window, EventMask::NO_EVENT, event).unwrap().check().unwrap();
    }
}
