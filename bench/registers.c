// Compiles a compute shader with the Vulkan driver at hand, and prints the driver's statistics of it, one a line.
// Usage: registers FILE.spv ENTRY BINDING..., where a binding is its number and then u for uniform or s for storage.
#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

#define CHECK(call) if ((call) < 0) return fprintf(stderr, "%s failed\n", #call), 1

int main(int argc, char **argv) {
  static uint32_t code[1 << 22];
  FILE *file = argc >= 3 ? fopen(argv[1], "rb") : NULL;
  if (!file) return 2;
  const size_t bytes = fread(code, 1, sizeof code, file);

  VkInstance instance;
  VkPhysicalDevice card;
  uint32_t count = 1;
  const VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3};
  const VkInstanceCreateInfo instanceInfo = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application};
  CHECK(vkCreateInstance(&instanceInfo, NULL, &instance));
  CHECK(vkEnumeratePhysicalDevices(instance, &count, &card));

  VkDevice device;
  const char *extension = VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME;
  const VkDeviceQueueCreateInfo queue = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &(float){1}};
  const VkDeviceCreateInfo deviceInfo = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .queueCreateInfoCount = 1, .pQueueCreateInfos = &queue,
                                         .enabledExtensionCount = 1, .ppEnabledExtensionNames = &extension};
  CHECK(vkCreateDevice(card, &deviceInfo, NULL, &device));

  VkDescriptorSetLayoutBinding bindings[32];
  for (int i = 3; i < argc; i++) {
    char *kind;
    const uint32_t number = strtoul(argv[i], &kind, 10);
    const VkDescriptorType type = *kind == 'u' ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    bindings[i - 3] = (VkDescriptorSetLayoutBinding){number, type, 1, VK_SHADER_STAGE_COMPUTE_BIT};
  }
  VkDescriptorSetLayout set;
  const VkDescriptorSetLayoutCreateInfo setInfo = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = argc - 3, .pBindings = bindings};
  CHECK(vkCreateDescriptorSetLayout(device, &setInfo, NULL, &set));

  VkComputePipelineCreateInfo pipelineInfo = {
      VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO, .flags = VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR,
      .stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = VK_SHADER_STAGE_COMPUTE_BIT, .pName = argv[2]}};
  const VkPipelineLayoutCreateInfo layoutInfo = {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, .setLayoutCount = 1, .pSetLayouts = &set};
  const VkShaderModuleCreateInfo moduleInfo = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = bytes, .pCode = code};
  VkPipelineExecutableInfoKHR executable = {VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR};
  CHECK(vkCreatePipelineLayout(device, &layoutInfo, NULL, &pipelineInfo.layout));
  CHECK(vkCreateShaderModule(device, &moduleInfo, NULL, &pipelineInfo.stage.module));
  CHECK(vkCreateComputePipelines(device, NULL, 1, &pipelineInfo, NULL, &executable.pipeline));

  VkPipelineExecutableStatisticKHR statistics[64];
  for (count = 0; count < 64; count++) statistics[count] = (VkPipelineExecutableStatisticKHR){VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR};
  const PFN_vkGetPipelineExecutableStatisticsKHR getStatistics = (void *)vkGetDeviceProcAddr(device, "vkGetPipelineExecutableStatisticsKHR");
  CHECK(getStatistics(device, &executable, &count, statistics));
  for (uint32_t i = 0; i < count; i++) printf("%s=%lu\n", statistics[i].name, statistics[i].value.u64);
}
