#include "gpu/sheet.h"

GLuint sheet_prepare(sheet *page, gpu_device *device, texture_layout layout)
{
    const texture_layout *old = &page->layout;
    if (page->storage.name && old->target == layout.target && old->format == layout.format &&
        old->width == layout.width && old->height == layout.height && old->levels == layout.levels)
        return page->framebuffer;
    page->layout = layout;
    if (!gpu_texture_allocate(&page->storage, device, &layout))
        return 0;
    const GLuint name = page->storage.name;
    glTextureParameteri(name, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTextureParameteri(name, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTextureParameteri(name, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    if (!page->framebuffer)
        glCreateFramebuffers(1, &page->framebuffer);
    glNamedFramebufferTexture(page->framebuffer, GL_COLOR_ATTACHMENT0, name, 0);
    return page->framebuffer;
}

void clear_to_black(gpu_device *device, GLuint framebuffer)
{
    const render_state unmasked = render_state_default();
    gpu_set_state(device, &unmasked);
    glClearNamedFramebufferfv(framebuffer, GL_COLOR, 0, (GLfloat[]){ 0, 0, 0, 1 });
}

void sheet_free(void *page)
{
    sheet *self = page;
    gpu_texture_free(&self->storage);
    if (self->framebuffer)
        glDeleteFramebuffers(1, &self->framebuffer);
    *self = (sheet){ 0 };
}
